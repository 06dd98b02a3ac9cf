// Unpacks a scene (see outputs/maps/scene.py) into pixels at zoom 0, and holds what all parts share.

function decode(payload) {
  const binary = atob(payload);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return JSON.parse(new TextDecoder().decode(bytes));
}

function unpack(packed, step, map) {
  const world = new Float64Array(packed.length);
  for (let i = 0, x = 0, y = 0; i < packed.length; i += 2) {
    x += packed[i];
    y += packed[i + 1];
    const pixel = map.project([y * step, x * step], 0);
    world[i] = pixel.x;
    world[i + 1] = pixel.y;
  }
  return world;
}

function prepare(scene, map) {
  const project = (packed) => unpack(packed, scene.step, map);
  const { points, sites } = scene;
  points.world = project(points.xy);
  points.visits = points.label.map(() => []);
  scene.streetLines = scene.streets.map(project);
  for (const site of sites) site.world = project(site.xy);

  const at = (index) => [points.world[2 * index], points.world[2 * index + 1]];
  scene.routes.forEach((route, index) => {
    const home = sites[route.site].world;
    route.number = index + 1;
    route.ownColour ??= route.colour;
    route.line = route.path ? project(route.path) : [...home, ...route.stops.flatMap(at), ...home];
    route.stops.forEach((stop, place) => points.visits[stop].push({ owner: route, order: place + 1 }));
  });
  scene.groups.forEach((group, index) => {
    group.number = index + 1;
    group.world = group.centre && project(group.centre);
    for (const member of group.members) points.visits[member].push({ owner: group });
  });
  return scene;
}

/** Turns pixels at zoom 0 into pixels of the map as it stands now. */
function screenOf(map, shift = 0) {
  const scale = 2 ** map.getZoom();
  const origin = map.getPixelOrigin().add(map.containerPointToLayerPoint([-shift * scale, 0]));
  const { x: width, y: height } = map.getSize();
  return {
    width,
    height,
    at: (world, index = 0) => ({
      x: world[2 * index] * scale - origin.x,
      y: world[2 * index + 1] * scale - origin.y,
    }),
    shifted: (pixels) => screenOf(map, pixels),
    worldOf: ({ x, y }) => [(x + origin.x) / scale, (y + origin.y) / scale],
    shows: ({ x, y }, margin = 10) => x > -margin && y > -margin && x < width + margin && y < height + margin,
    misses: (a, b) =>
      (a.x < 0 && b.x < 0) ||
      (a.y < 0 && b.y < 0) ||
      (a.x > width && b.x > width) ||
      (a.y > height && b.y > height),
  };
}

/** Users' text only ever enters the page here, as text. */
function element(tag, className, parent, text) {
  const made = L.DomUtil.create(tag, className, parent);
  if (text !== undefined) made.textContent = text;
  return made;
}

/** The largest of 1, 2, 5, 10, 20... that is at most the value. */
function roundDown(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * ([5, 2].find((factor) => factor * power <= value) ?? 1);
}

function plainNumber(value) {
  return (value || 0).toLocaleString("en-US", { maximumSignificantDigits: 12 });
}
