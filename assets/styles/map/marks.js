// Stops, and the marks on and beside them. A `spot` is a point in sight: {x, y, index, visit}.

function disc({ context }, { x, y }, radius) {
  context.moveTo(x + radius, y);
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function spotsInSight({ screen }, points, indices = points.label.keys()) {
  const spots = [];
  for (const index of indices) {
    const spot = screen.at(points.world, index);
    if (screen.shows(spot)) spots.push({ x: spot.x, y: spot.y, index, visit: points.visits[index][0] });
  }
  return spots;
}

/** Dots this small look the same as squares, which are painted many times faster. */
function paintSpecks({ context, colours }, spots, side) {
  colours.routes.forEach((colour, index) => {
    context.fillStyle = colour;
    for (const { x, y, visit } of spots)
      if ((visit?.owner.colour ?? 0) === index) context.fillRect(x - side / 2, y - side / 2, side, side);
  });
}

function paintDots(pen, spots, radius) {
  if (radius < 1.3) return paintSpecks(pen, spots, 1.75 * radius);
  const { context, colours } = pen;
  for (const spot of spots) {
    context.beginPath();
    disc(pen, spot, radius);
    if (radius >= 3) stroke(pen, colours.land, 2);
    fill(pen, colours.routes[spot.visit?.owner.colour ?? 0]);
  }
}

function diamond({ context }, { x, y }, reach) {
  context.moveTo(x, y - reach);
  context.lineTo(x + reach, y);
  context.lineTo(x, y + reach);
  context.lineTo(x - reach, y);
  context.closePath();
}

/** Hollow where a shop is also driven to, so that its stop still shows. */
function paintCarrier(pen, spots, radius) {
  for (const spot of spots) {
    pen.context.beginPath();
    diamond(pen, spot, spot.visit ? 3.2 * radius : 1.6 * radius);
    if (!spot.visit) fill(pen, pen.colours.paper);
    stroke(pen, pen.colours.ink, radius >= 3 ? 2 : 1);
  }
}

/** The dearest are painted last and largest, so that they show in a crowd. */
function paintShades(pen, { points, shades }, spots, radius) {
  const carrier = new Set(points.carrier);
  for (const spot of spots.toSorted((a, b) => shades.shade[a.index] - shades.shade[b.index])) {
    const shade = shades.shade[spot.index];
    const size = radius * (1.15 + 0.14 * shade);
    pen.context.beginPath();
    if (carrier.has(spot.index)) diamond(pen, spot, 1.3 * size);
    else disc(pen, spot, size);
    fill(pen, pen.colours.shades[shade]);
    if (radius >= 2.5) stroke(pen, pen.colours.ink, 0.75, { alpha: 0.6 });
  }
}

function paintNumbered(pen, spots) {
  const { context, colours } = pen;
  for (const spot of spots) {
    const { order, owner } = spot.visit;
    context.beginPath();
    disc(pen, spot, 7.5);
    fill(pen, colours.paper);
    stroke(pen, colours.routes[owner.colour], 2);
    write(pen, String(order), spot, colours.ink, { font: order > 99 ? "600 7px" : "600 9.5px" });
  }
}

/** Splits stops into those with room for a number and those that stay dots. */
function claimNumbers({ space }, spots) {
  const [numbered, plain] = [[], []];
  for (const spot of spots) (spot.visit?.order && space.claim(spot, 12) ? numbered : plain).push(spot);
  for (const spot of numbered) space.take(spot, 16);
  for (const spot of plain) space.take(spot, 8);
  return { numbered, plain };
}

function paintHalos(pen, points, spots, largest) {
  const likeliest = Object.values(points.halos).reduce((most, share) => Math.max(most, share), 0);
  for (const spot of spots.filter(({ index }) => index in points.halos)) {
    pen.context.beginPath();
    disc(pen, spot, largest * (0.4 + 0.6 * Math.sqrt(points.halos[spot.index] / likeliest || 0)));
    fill(pen, pen.colours.alert, 0.22);
    stroke(pen, pen.colours.alert, 1, { alpha: 0.8 });
  }
}

function paintRings(pen, spots, radius, colour, width) {
  pen.context.beginPath();
  for (const spot of spots) disc(pen, spot, radius);
  stroke(pen, colour, width);
}

function paintNames(pen, points, spots, leastGap = 8) {
  const ringed = new Set([...points.rings, ...points.split]);
  for (const spot of spots) {
    const gap = ringed.has(spot.index) ? 15 : spot.visit?.order ? 11 : leastGap;
    const letters = [...points.label[spot.index]];
    const name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : letters.join("");
    const place = pen.space.claimBeside(spot, gap, textWidth(pen, name), 12);
    if (place) write(pen, name, place, pen.colours.muted, { halo: true });
  }
}
