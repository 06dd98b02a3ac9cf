// Strokes, fills and text on a canvas. A `pen` is {context, screen, colours, space, density}.

/** Clears the canvas, and fits it to the map. */
function penOn(canvas, map) {
  const screen = screenOf(map);
  const density = document.documentElement.classList.contains("printing") ? 3 : devicePixelRatio;
  Object.assign(canvas, { width: screen.width * density, height: screen.height * density });
  Object.assign(canvas.style, { width: `${screen.width}px`, height: `${screen.height}px` });
  const context = canvas.getContext("2d");
  context.scale(density, density);
  Object.assign(context, { lineJoin: "round", textAlign: "center", textBaseline: "middle" });
  return { context, screen, density, colours: coloursOf(map.getContainer()), space: new Space(screen) };
}

function coloursOf(container) {
  const style = getComputedStyle(container);
  const read = (name) => style.getPropertyValue(`--dw-${name}`).trim();
  const names = "land water river border town grid street ink muted paper alert font".split(" ");
  return {
    ...Object.fromEntries(names.map((name) => [name, read(name)])),
    routes: read("routes").split(/\s+/),
    shades: [0, 1, 2, 3, 4].map((shade) => read(`shade-${shade}`)),
  };
}

function trace({ context, screen }, line, first = 0, last = line.length / 2 - 1) {
  let from = screen.at(line, first);
  let joined = false;
  for (let index = first + 1; index <= last; index++) {
    const to = screen.at(line, index);
    if (index < last && Math.abs(to.x - from.x) + Math.abs(to.y - from.y) < 1) continue;
    if (screen.misses(from, to)) joined = false;
    else {
      if (!joined) context.moveTo(from.x, from.y);
      context.lineTo(to.x, to.y);
      joined = true;
    }
    from = to;
  }
}

function stroke({ context }, colour, width, { alpha = 1, dash = [] } = {}) {
  Object.assign(context, { strokeStyle: colour, lineWidth: width, globalAlpha: alpha });
  context.lineCap = dash.length ? "butt" : "round";
  context.setLineDash(dash);
  context.stroke();
  context.setLineDash([]);
  context.globalAlpha = 1;
}

function fill({ context }, colour, alpha = 1) {
  Object.assign(context, { fillStyle: colour, globalAlpha: alpha });
  context.fill();
  context.globalAlpha = 1;
}

function write({ context, colours }, text, { x, y }, colour, { font = "500 11px", halo = false } = {}) {
  context.font = `${font} ${colours.font}`;
  if (halo) {
    Object.assign(context, { strokeStyle: colours.land, lineWidth: 3 });
    context.strokeText(text, x, y);
  }
  context.fillStyle = colour;
  context.fillText(text, x, y + 0.5);
}

function textWidth({ context, colours }, text, font = "500 11px") {
  context.font = `${font} ${colours.font}`;
  return context.measureText(text).width;
}

function channelsOf(hex) {
  return [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));
}

function readableOn(hex) {
  const [red, green, blue] = channelsOf(hex).map((channel) => (channel / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.28 ? "#10151c" : "#ffffff";
}
