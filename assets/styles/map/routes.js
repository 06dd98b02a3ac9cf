// A route's line, arrows and number. `route.drawn` is its line as painted at this zoom.

/** Routes that share a street each keep to a lane of their own, on the right. */
function laneOf({ screen }, route) {
  const offset = 1 + 1.9 * (route.colour % 4);
  const spots = [];
  for (let index = 0; index < route.line.length / 2; index++) {
    const [spot, last] = [screen.at(route.line, index), spots.at(-1)];
    if (!last || Math.hypot(spot.x - last.x, spot.y - last.y) > 4) spots.push(spot);
  }
  return spots.flatMap(({ x, y }, index) => {
    const headings = [
      [spots[index - 1], { x, y }],
      [{ x, y }, spots[index + 1]],
    ]
      .filter(([from, to]) => from && to)
      .map(([from, to]) => Math.atan2(to.y - from.y, to.x - from.x));
    const mean = (part) => headings.reduce((sum, angle) => sum + part(angle), 0) / (headings.length || 1);
    return screen.worldOf({ x: x - offset * mean(Math.sin), y: y + offset * mean(Math.cos) });
  });
}

/** `depotLegs` is the opacity of the first and last leg. */
function paintRoute(pen, route, width, { depotLegs = 1, glow = 6 } = {}) {
  const { context, colours } = pen;
  const colour = colours.routes[route.colour];
  const last = route.drawn.length / 2 - 1;
  const flagged = route.flags.length > 0;
  context.beginPath();
  if (depotLegs < 1 && !route.path) {
    trace(pen, route.drawn, 0, 1);
    trace(pen, route.drawn, last - 1, last);
    stroke(pen, colour, 1, { alpha: depotLegs });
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
    else
      for (driven += length; driven > spacing; driven -= spacing)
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
    for (const [turn, reach] of [
      [2.3, size],
      [Math.PI, size / 4],
      [-2.3, size],
    ])
      context.lineTo(...corner(turn, reach));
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
