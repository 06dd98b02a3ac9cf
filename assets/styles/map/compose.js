// What is painted, and in which order. Detail grows as fewer points are in sight.

// The pixels of map that each point in sight needs before it gets a name, a number or an arrow.
const ROOM_FOR = { names: 5000, numbers: 2400, arrows: 350 };
// With more routes in sight than this, the legs to and from DCs fade, or they would hide the rest.
const MANY_ROUTES = 40;
// With more than this, no route can be followed, and each DC's territory shows instead.
// Half as many do the same where their stops have no room for arrows.
const CROWD_OF_ROUTES = 200;

function detailFor({ screen }, scene, spots) {
  const room = (screen.width * screen.height) / (spots.length + 1);
  const owners = new Set(spots.map(({ visit }) => visit?.owner));
  const served = scene.routes.filter((route) => owners.has(route));
  const flagged = served.filter((route) => route.flags.length);
  const crowd = served.length > (room > ROOM_FOR.arrows ? CROWD_OF_ROUTES : CROWD_OF_ROUTES / 2);
  return {
    names: room > ROOM_FOR.names,
    numbers: room > ROOM_FOR.numbers,
    arrows: room > ROOM_FOR.arrows,
    radius: Math.min(Math.max(Math.sqrt(room) / 11, 1.1), 4.5),
    served,
    bySite: crowd && served.some((route) => route.site !== served[0].site),
    // Among many routes the flagged ones stand out, unless they are many themselves.
    prominent: new Set([served, flagged].find((some) => some.length <= MANY_ROUTES)),
  };
}

function paintLines(pen, scene, { numbers, arrows, served, prominent, bySite }) {
  const depotLegs = Math.min(0.5, 0.15 + 15 / served.length);
  const width = numbers ? 2.4 : arrows ? 1.6 : 1;
  for (const route of scene.routes) {
    route.drawn = route.path && numbers ? laneOf(pen, route) : route.line;
    if (bySite && !route.flags.length) route.drawn = [];
    else if (!prominent.has(route)) paintRoute(pen, route, width, { depotLegs, glow: 1.5 });
  }
  for (const route of prominent) {
    paintRoute(pen, route, width);
    if (numbers) for (const spot of waypoints(pen, route, 3)) pen.space.cross(spot);
  }
}

/** Paints all but the background, and returns the detail that it chose. What matters most claims space first. */
function paintScene(pen, scene) {
  const { points, groups, sites } = scene;
  const spots = spotsInSight(pen, points);
  const detail = detailFor(pen, scene, spots);
  const { names, numbers, arrows, radius, served, prominent } = detail;
  if (scene.shades) return paintCosts(pen, scene, spots, detail);
  for (const route of scene.routes) route.colour = detail.bySite ? sites[route.site].colour : route.ownColour;

  if (detail.bySite) paintTerritories(pen, scene, spots);
  for (const group of groups) paintGroup(pen, group, scene, numbers ? 13 : 2.5 * radius);
  paintHalos(pen, points, spots, numbers ? 26 : 5 * radius);
  paintLines(pen, scene, detail);

  reserveSites(pen, scene, ["open"]);
  const { numbered, plain } = numbers ? claimNumbers(pen, spots) : { numbered: [], plain: spots };
  if (arrows) for (const spot of plain) pen.space.take(spot, 1.5 * radius);
  // Unused sites give way to the plan's labels, unless they are few enough to go round.
  const fewSites = sites.length <= MANY_SITES.candidate;
  if (fewSites) reserveSites(pen, scene, ["candidate", "closed"]);
  placeCaptions(pen, scene, ["open"]);

  paintDots(pen, plain, radius);
  for (const route of prominent) paintRouteTag(pen, route, pen.screen.at(sites[route.site].world));
  if (!fewSites) reserveSites(pen, scene, ["candidate", "closed"]);
  if (arrows) {
    for (const route of served) {
      paintArrows(pen, route, numbers ? 6 : 4.5, !prominent.has(route));
    }
  }
  paintNumbered(pen, numbered);
  const marked = (indices) => spotsInSight(pen, points, indices);
  paintCarrier(pen, marked(points.carrier), radius);
  paintRings(pen, marked(points.split), numbers ? 10.5 : radius + 2, pen.colours.ink, 1);
  const ring = numbers ? 11.5 : radius + 3;
  paintRings(pen, marked(points.rings), ring, pen.colours.alert, ring > 6 ? 2 : 1.25);
  for (const group of groups) if (group.world) paintCentre(pen, group);
  // Among many routes, the names of unused sites would only add to the crowd.
  if (arrows && served.length <= MANY_ROUTES / 2) placeCaptions(pen, scene, ["candidate", "closed"]);
  if (names) paintNames(pen, points, spots, points.carrier.length ? 10 : 8);
  return detail;
}

/** The cost to serve takes the colours, so the routes step back into grey. */
function paintCosts(pen, scene, spots, detail) {
  pen.context.beginPath();
  for (const route of scene.routes) trace(pen, (route.drawn = route.line));
  stroke(pen, pen.colours.muted, 1, { alpha: detail.arrows ? 0.4 : 0.12 });
  reserveSites(pen, scene, ["open", "candidate", "closed"]);
  if (detail.arrows) for (const spot of spots) pen.space.take(spot, 3 * detail.radius);
  placeCaptions(pen, scene, ["open"]);
  paintShades(pen, scene, spots, detail.radius);
  if (detail.names) paintNames(pen, scene.points, spots, 11);
  return { numbers: false, bySite: false };
}

/** One route alone and in full detail, over the faded map. */
function paintFocus(pen, scene, focused) {
  const route = focused.drawn.length ? focused : { ...focused, drawn: focused.line };
  const spots = spotsInSight(pen, scene.points, route.stops);
  for (const spot of spots) {
    spot.visit = scene.points.visits[spot.index].find(({ owner }) => owner === focused);
  }
  const { numbered, plain } = claimNumbers(pen, spots);
  paintRoute(pen, route, 3);
  paintDots(pen, plain, 3);
  paintArrows(pen, route, 7);
  paintNumbered(pen, numbered);
}
