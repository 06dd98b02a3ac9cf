// What lies under the pointer, and the card that tells of it. An entry is {title, lines, flags}.

const REACH = { point: 10, route: 6 };
const MOST_ENTRIES = 4;
const MOST_VISITS = 8;

/** The nearest point, and all that share its place. */
function pointsNear(scene, screen, pointer, reach) {
  const near = [];
  for (const index of scene.points.label.keys()) {
    const { x, y } = screen.at(scene.points.world, index);
    if (Math.abs(x - pointer.x) > reach) continue;
    const gap = Math.hypot(x - pointer.x, y - pointer.y);
    if (gap <= reach) near.push({ index, gap, x, y });
  }
  near.sort((a, b) => a.gap - b.gap);
  return near.filter(({ x, y }) => Math.hypot(x - near[0].x, y - near[0].y) < 1).map(({ index }) => index);
}

function routeNear(scene, screen, pointer) {
  let [nearest, least] = [null, REACH.route];
  for (const route of scene.routes)
    for (let index = 1; index < route.drawn.length / 2; index++) {
      const [from, to] = [screen.at(route.drawn, index - 1), screen.at(route.drawn, index)];
      const gap = L.LineUtil.pointToSegmentDistance(pointer, from, to);
      if (gap < least) [nearest, least] = [route, gap];
    }
  return nearest;
}

function visitLine({ owner, order }) {
  if (!order) return `Cluster ${owner.number}`;
  const arrival = owner.times ? ` · arrives ${owner.times[order - 1]}` : "";
  return `Stop ${order} of ${owner.stops.length} on route ${owner.number}${arrival}`;
}

function pointEntry({ points, shades }, index) {
  const visits = points.visits[index].map(visitLine);
  if (visits.length > MOST_VISITS) visits.splice(MOST_VISITS, Infinity, "and more visits");
  const cost = shades ? [`Cost to serve ${shades.cost[index]}`] : [];
  const demand = points.demand[index] ? [`Demand ${points.demand[index]} (low / likely / high)`] : [];
  return {
    title: points.title[index] || points.label[index],
    lines: [...cost, ...demand, ...(points.lines[index] ?? []), ...visits],
    flags: points.notes[index],
  };
}

/** The entries for a place on the screen, and the route to bring forward. */
function inspect(scene, screen, pointer, site) {
  if (site) {
    const hidden = pointsNear(scene, screen, screen.at(site.world), 4);
    return { entries: [site, ...hidden.map((index) => pointEntry(scene, index))] };
  }
  const group = scene.groups.find(({ world }) => world && pointer.distanceTo(screen.at(world)) < 7);
  const indices = pointsNear(scene, screen, pointer, REACH.point);
  const entries = indices.map((index) => pointEntry(scene, index));
  if (group) entries.unshift({ title: `Centre of cluster ${group.number}`, lines: group.lines });
  if (entries.length)
    return { entries, route: scene.points.visits[indices[0]]?.find(({ order }) => order)?.owner };
  const route = routeNear(scene, screen, pointer);
  return {
    entries: route ? [{ title: `Route ${route.number}`, lines: route.lines, flags: route.flags }] : [],
    route,
  };
}

function showCard(card, entries, pointer, screen) {
  card.replaceChildren();
  card.hidden = !entries.length;
  for (const { title, lines, flags = [] } of entries.slice(0, MOST_ENTRIES)) {
    element("div", "dw-card-title", card, title).dir = "auto";
    for (const line of lines) element("div", "", card, line);
    for (const flag of flags) element("div", "dw-card-flag", card, flag);
  }
  if (entries.length > MOST_ENTRIES)
    element("div", "", card, `and ${entries.length - MOST_ENTRIES} more here`);
  const beside = (at, size, room) => Math.max(4, at + 14 + size < room - 4 ? at + 14 : at - 14 - size);
  card.style.left = `${beside(pointer.x, card.offsetWidth, screen.width)}px`;
  card.style.top = `${beside(pointer.y, card.offsetHeight, screen.height)}px`;
}
