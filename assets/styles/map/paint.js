// The lines of a map: grid, streets, routes and clusters. A `pen` is {context, screen, colours, space}.

// With more routes in sight than this, the legs to and from DCs fade, or they would hide the rest.
const MANY_ROUTES = 40;

function coloursOf(container) {
  const style = getComputedStyle(container);
  const read = (name) => style.getPropertyValue(`--dw-${name}`).trim();
  const names = ["land", "grid", "street", "ink", "muted", "paper", "alert", "font"];
  return { ...Object.fromEntries(names.map((name) => [name, read(name)])), routes: read("routes").split(/\s+/) };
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

/** Routes that share a street each keep to a lane of their own, on the right. */
function laneOf({ screen }, route) {
  const offset = 1 + 1.9 * (route.colour % 4);
  const spots = [];
  for (let index = 0; index < route.line.length / 2; index++) {
    const [spot, last] = [screen.at(route.line, index), spots.at(-1)];
    if (!last || Math.hypot(spot.x - last.x, spot.y - last.y) > 4) spots.push(spot);
  }
  return spots.flatMap(({ x, y }, index) => {
    const headings = [[spots[index - 1], { x, y }], [{ x, y }, spots[index + 1]]]
      .filter(([from, to]) => from && to)
      .map(([from, to]) => Math.atan2(to.y - from.y, to.x - from.x));
    const mean = (part) => headings.reduce((sum, angle) => sum + part(angle), 0) / (headings.length || 1);
    return screen.worldOf({ x: x - offset * mean(Math.sin), y: y + offset * mean(Math.cos) });
  });
}

function paintRoute(pen, route, width, { fadeDepotLegs = false, glow = 6 } = {}) {
  const { context, colours } = pen;
  const colour = colours.routes[route.colour];
  const last = route.drawn.length / 2 - 1;
  const flagged = route.flags.length > 0;
  context.beginPath();
  if (fadeDepotLegs && !route.path) {
    trace(pen, route.drawn, 0, 1);
    trace(pen, route.drawn, last - 1, last);
    stroke(pen, colour, 1, { alpha: 0.22 });
    context.beginPath();
    trace(pen, route.drawn, 1, last - 1);
  } else trace(pen, route.drawn);
  if (flagged) stroke(pen, colours.alert, width + glow, { alpha: 0.25 });
  else if (width >= 2) stroke(pen, colours.land, width + 2, { alpha: 0.7 });
  stroke(pen, colour, width, { dash: flagged ? [7, 4] : [] });
}

/** Points along the part of a route that is in sight, with its heading there. */
function waypoints({ screen }, route, spacing, skipDepotLegs = false) {
  const frame = L.bounds([0, 0], [screen.width, screen.height]);
  const found = [];
  let driven = spacing / 2;
  const skipped = +(skipDepotLegs && !route.path);
  for (let index = 1 + skipped; index < route.drawn.length / 2 - skipped; index++) {
    const ends = [index - 1, index].map((end) => L.point(screen.at(route.drawn, end)));
    const clipped = !screen.misses(...ends) && L.LineUtil.clipSegment(...ends, frame);
    if (!clipped) continue;
    const [from, to] = clipped;
    const length = from.distanceTo(to);
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const at = (share) => ({ x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) });
    const count = Math.floor(length / spacing) || +(length > 24);
    if (!route.path) for (let i = 0; i < count; i++) found.push({ ...at((i + 0.5) / count), angle });
    else for (driven += length; driven > spacing; driven -= spacing)
      found.push({ ...at(1 - (driven - spacing) / length), angle });
  }
  return found;
}

function paintArrows(pen, route, size, skipDepotLegs = false) {
  const { context, colours, space } = pen;
  context.beginPath();
  for (const { x, y, angle } of waypoints(pen, route, route.path ? 55 : 120, skipDepotLegs)) {
    if (!space.claim({ x, y }, 1.6 * size)) continue;
    const corner = (turn, reach) => [x + reach * Math.cos(angle + turn), y + reach * Math.sin(angle + turn)];
    context.moveTo(...corner(0, size));
    for (const [turn, reach] of [[2.3, size], [Math.PI, size / 4], [-2.3, size]]) context.lineTo(...corner(turn, reach));
    context.closePath();
  }
  fill(pen, colours.routes[route.colour]);
}

/** The route's number, so that colour is never the only way to tell routes apart. */
function paintRouteTag(pen, route, home) {
  const { context, colours, space } = pen;
  const flagged = route.flags.length > 0;
  const text = `#${route.number}${flagged ? " !" : ""}`;
  const width = textWidth(pen, text, "700 10px") + 9;
  const away = ({ x, y }) => Math.hypot(x - home.x, y - home.y);
  const spots = waypoints(pen, route, 12).sort((a, b) => away(b) - away(a));
  const spot = spots.find((each) => space.claim(each, width + 6, 21));
  if (!spot) return;
  context.beginPath();
  context.roundRect(spot.x - width / 2, spot.y - 7.5, width, 15, 4);
  fill(pen, flagged ? colours.alert : colours.routes[route.colour]);
  write(pen, text, spot, readableOn(context.fillStyle), { font: "700 10px" });
}

function readableOn(hex) {
  const [red, green, blue] = [1, 3, 5].map((start) => (parseInt(hex.slice(start, start + 2), 16) / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.28 ? "#10151c" : "#ffffff";
}

function convexHull(spots) {
  const sorted = [...spots].sort((a, b) => a.x - b.x || a.y - b.y);
  const turnsLeft = (a, b, c) => (b.x - a.x) * (c.y - a.y) > (b.y - a.y) * (c.x - a.x);
  const half = (ordered) => {
    const chain = [];
    for (const spot of ordered) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), spot)) chain.pop();
      chain.push(spot);
    }
    return chain;
  };
  return [...half(sorted), ...half(sorted.reverse())];
}

function paintGroup(pen, group, scene, margin) {
  const { context, screen, colours } = pen;
  const colour = colours.routes[group.colour];
  const hull = convexHull(group.members.map((member) => screen.at(scene.points.world, member)));
  // Discs at the corners, and their hull, give the cluster one even, rounded outline.
  const rim = hull.flatMap(({ x, y }) =>
    Array.from({ length: 24 }, (_, i) => ({
      x: x + margin * Math.cos((i * Math.PI) / 12),
      y: y + margin * Math.sin((i * Math.PI) / 12),
    })),
  );
  context.beginPath();
  for (const { x, y } of convexHull(rim)) context.lineTo(x, y);
  fill(pen, colour, 0.13);
  stroke(pen, colour, 1, { alpha: 0.6 });
  if (group.site === undefined || !hull.length) return;
  const [from, to] = [group.world ? screen.at(group.world) : hull[0], screen.at(scene.sites[group.site].world)];
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
  stroke(pen, colour, 2, { dash: [3, 3] });
}
