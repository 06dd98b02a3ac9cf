// Coordinate lines, and the streets of road distances.

/** Coordinate lines, so that a map with no tiles still says where it is. Returns their labels. */
function paintGrid(pen, map, geographic) {
  const { context, screen, colours } = pen;
  const bounds = map.getBounds();
  const ticks = (least, most, pixels) => {
    const step = roundDown(((most - least) * 220) / pixels);
    const first = Math.ceil(least / step);
    const count = Math.min(Math.floor(most / step) - first + 1, 50);
    return Array.from({ length: count }, (_, index) => (first + index) * step);
  };
  const name = (value, sides) =>
    geographic ? `${plainNumber(Math.abs(+value.toFixed(7)))}°${sides[+(value < 0)]}` : plainNumber(value);
  const labels = [];
  context.beginPath();
  for (const lng of ticks(bounds.getWest(), bounds.getEast(), screen.width)) {
    const x = map.latLngToContainerPoint([0, lng]).x + 0.5;
    context.moveTo(x, 0);
    context.lineTo(x, screen.height);
    const text = name(geographic ? L.Util.wrapNum(lng, [-180, 180], true) : lng, "EW");
    labels.push([text, (width) => ({ x: x + 4 + width / 2, y: 10 })]);
  }
  for (const lat of ticks(bounds.getSouth(), bounds.getNorth(), screen.height)) {
    const y = map.latLngToContainerPoint([lat, 0]).y + 0.5;
    context.moveTo(0, y);
    context.lineTo(screen.width, y);
    labels.push([name(lat, "NS"), (width) => ({ x: screen.width - 5 - width / 2, y: y - 7 })]);
  }
  stroke(pen, colours.grid, 1);
  return labels;
}

function paintGridLabels(pen, labels) {
  const { colours, space } = pen;
  for (const [text, place] of labels) {
    const width = textWidth(pen, text, "10px");
    if (space.claim(place(width), width, 12)) write(pen, text, place(width), colours.muted, { font: "10px" });
  }
}

function paintStreets(pen, lines) {
  // Browsers draw many short paths far faster than one that is huge.
  for (let start = 0; start < lines.length; start += 500) {
    pen.context.beginPath();
    for (const line of lines.slice(start, start + 500)) trace(pen, line);
    stroke(pen, pen.colours.street, 1);
  }
}
