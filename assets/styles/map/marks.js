// The points of a map, and the order of painting. Detail grows as fewer points are in sight.

// The pixels of map that each point in sight needs before it gets a number, an arrow or a name.
const ROOM_FOR = { names: 5000, numbers: 2400, arrows: 350 };

function disc({ context }, { x, y }, radius) {
  context.moveTo(x + radius, y);
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function spotsInSight({ screen }, points, indices = points.label.keys()) {
  const spots = [];
  for (const index of indices) {
    const spot = screen.at(points.world, index);
    if (screen.shows(spot)) spots.push({ ...spot, index, visit: points.visits[index][0] });
  }
  return spots;
}

function paintDots(pen, spots, radius) {
  const { context, colours } = pen;
  for (const spot of spots) {
    context.beginPath();
    disc(pen, spot, radius);
    if (radius >= 3) stroke(pen, colours.land, 2);
    fill(pen, colours.routes[spot.visit?.owner.colour ?? 0]);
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

function paintRings(pen, points, radius) {
  pen.context.beginPath();
  for (const spot of spotsInSight(pen, points, points.rings)) disc(pen, spot, radius);
  stroke(pen, pen.colours.alert, radius > 6 ? 2 : 1.25);
}

function paintCentre(pen, group) {
  const { context, screen, colours, space } = pen;
  const { x, y } = screen.at(group.world);
  context.beginPath();
  for (const [dx, dy] of [[0, -7], [7, 0], [0, 7], [-7, 0]]) context.lineTo(x + dx, y + dy);
  context.closePath();
  fill(pen, colours.routes[group.colour]);
  stroke(pen, colours.ink, 1.5);
  space.take({ x, y }, 14);
}

function paintNames(pen, points, spots) {
  const ringed = new Set(points.rings);
  for (const spot of spots) {
    const gap = ringed.has(spot.index) ? 15 : spot.visit?.order ? 11 : 8;
    const letters = [...points.label[spot.index]];
    const name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : letters.join("");
    const place = pen.space.claimBeside(spot, gap, textWidth(pen, name), 12);
    if (place) write(pen, name, place, pen.colours.muted, { halo: true });
  }
}

/** Paints everything but the background, and says whether stops got their numbers. */
function paintScene(pen, scene, placeSiteLabels) {
  const { screen } = pen;
  const { points, routes, groups, sites } = scene;
  const spots = spotsInSight(pen, points);
  const room = (screen.width * screen.height) / (spots.length + 1);
  const inSight = new Set(spots.map(({ visit }) => visit?.owner));
  const served = routes.filter((route) => inSight.has(route));
  const roomy = room > ROOM_FOR.numbers;
  const radius = Math.min(Math.max(Math.sqrt(room) / 11, 1.1), 4.5);

  for (const group of groups) paintGroup(pen, group, scene, roomy ? 13 : 2.5 * radius);
  paintHalos(pen, points, spots, roomy ? 26 : 5 * radius);
  const width = roomy ? 2.4 : room > ROOM_FOR.arrows ? 1.6 : 1;
  for (const route of routes) route.drawn = route.path && roomy ? laneOf(pen, route) : route.line;
  const flagged = served.filter((route) => route.flags.length);
  // Among many routes the flagged ones stand out, unless they are many themselves.
  const prominent = new Set([served, flagged].find((some) => some.length <= MANY_ROUTES));
  for (const route of routes) if (!prominent.has(route)) paintRoute(pen, route, width, { fadeDepotLegs: true, glow: 1.5 });
  for (const route of prominent) paintRoute(pen, route, width);

  const { numbered, plain } = roomy ? claimNumbers(pen, spots) : { numbered: [], plain: spots };
  if (!roomy && room > ROOM_FOR.arrows) for (const spot of spots) pen.space.take(spot, 1.5 * radius);
  if (roomy) for (const route of served) for (const spot of waypoints(pen, route, 3)) pen.space.cross(spot);
  placeSiteLabels("open");
  paintDots(pen, plain, radius);
  for (const route of prominent) paintRouteTag(pen, route, screen.at(sites[route.site].world));
  if (room > ROOM_FOR.arrows) for (const route of served) paintArrows(pen, route, roomy ? 6 : 4.5, !prominent.has(route));
  paintNumbered(pen, numbered);
  paintRings(pen, points, roomy ? 11.5 : radius + 3);
  for (const group of groups) if (group.world) paintCentre(pen, group);
  if (room > ROOM_FOR.arrows) placeSiteLabels("candidate", "closed");
  if (room > ROOM_FOR.names) paintNames(pen, points, spots);
  return roomy;
}

/** One route alone and in full detail, over the faded map. */
function paintFocus(pen, scene, route) {
  const spots = spotsInSight(pen, scene.points, route.stops);
  for (const spot of spots) spot.visit = scene.points.visits[spot.index].find(({ owner }) => owner === route);
  const { numbered, plain } = claimNumbers(pen, spots);
  paintRoute(pen, route, 3);
  paintDots(pen, plain, 3);
  paintArrows(pen, route, 7);
  paintNumbered(pen, numbered);
}
