// The offline background (see outputs/maps/basemap.py): sea, lakes, rivers, borders and towns.

// The width of the world in pixels at zoom 0, and in km at the equator.
const WORLD = { pixels: 256, km: 40075 };
// Shores are good to about a kilometre. They fade as that grows from the first of these pixels to the second.
const SHORE_FADE = [70, 130];
// A town is named from this population at zoom 3, and from a third as many at each zoom further in.
const NAMED_FROM = 1_500_000;
const FEW_TOWNS = 5;
const BASEMAP_CREDIT =
  'Towns: <a href="https://www.geonames.org" target="_blank" rel="noreferrer">GeoNames</a> (CC BY) · shores: GSHHG';
const BASEMAPS = new Map();

/** Unpacked once. A scene may give `{id}` alone for one that this page has had before. */
function basemapOf({ basemap }) {
  if (basemap?.land && !BASEMAPS.has(basemap.id)) BASEMAPS.set(basemap.id, unpackBasemap(basemap));
  return BASEMAPS.get(basemap?.id);
}

function numbersOf(text) {
  const numbers = [];
  for (let index = 0, value = 0, shift = 0; index < text.length; index++) {
    const letter = text.charCodeAt(index);
    const last = letter < 93;
    value |= (letter - (last ? 48 : 93)) << shift;
    shift += 5;
    if (!last) continue;
    numbers.push(value & 1 ? ~(value >> 1) : value >> 1);
    value = shift = 0;
  }
  return numbers;
}

function unpackBasemap({ id, side, tolerance, towns, ...layers }) {
  const step = WORLD.pixels / side;
  const path = (text) => {
    const world = Float64Array.from(numbersOf(text));
    for (let i = 0; i < world.length; i++) world[i] = world[i] * step + (world[i - 2] ?? 0);
    return world;
  };
  const lines = ({ lengths, xy }) => {
    const world = path(xy);
    let end = 0;
    return numbersOf(lengths).map((length) => {
      const line = world.subarray(end, (end += 2 * length));
      const box = [Infinity, Infinity, -Infinity, -Infinity];
      for (let i = 0; i < line.length; i++) {
        box[i % 2] = Math.min(box[i % 2], line[i]);
        box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], line[i]);
      }
      return { line, box };
    });
  };
  return {
    id,
    tolerance: tolerance * step,
    towns: { names: towns.names, world: path(towns.xy), thousands: numbersOf(towns.populations) },
    ...Object.fromEntries(Object.entries(layers).map(([name, layer]) => [name, lines(layer)])),
  };
}

/** At the middle of the map. */
function kmInPixels(map) {
  return (2 ** map.getZoom() * WORLD.pixels) / WORLD.km / Math.cos((map.getCenter().lat * Math.PI) / 180);
}

/** How many pixels the shores may be out by. */
function shoreError({ tolerance }, map) {
  return Math.max(kmInPixels(map), 2 * tolerance * 2 ** map.getZoom());
}

/** 0 at `from`, 1 at `to`, and in between by proportion. */
function ramp(value, from, to) {
  return Math.min(Math.max((value - from) / (to - from), 0), 1);
}

/** The screen once for each copy of the world that it shows. */
function worldsInSight(screen) {
  const [first, last] = [0, screen.width].map((x) =>
    Math.floor(screen.worldOf({ x, y: 0 })[0] / WORLD.pixels),
  );
  return Array.from({ length: last - first + 1 }, (_, turn) => screen.shifted((first + turn) * WORLD.pixels));
}

/** Unlike `trace`, it keeps a ring closed where that leaves the screen. */
function traceRing({ context, screen }, ring) {
  const sides = ({ x, y }) => (x < 0) + 2 * (y < 0) + 4 * (x > screen.width) + 8 * (y > screen.height);
  let last = screen.at(ring);
  context.moveTo(last.x, last.y);
  for (let index = 1, spot = screen.at(ring, 1); 2 * index + 2 < ring.length; index++) {
    const next = screen.at(ring, index + 1);
    if (!(sides(last) & sides(spot) & sides(next))) {
      context.lineTo(spot.x, spot.y);
      last = spot;
    }
    spot = next;
  }
}

function traceLayer(pen, lines, tracer, leastPixels = 0) {
  pen.context.beginPath();
  for (const screen of worldsInSight(pen.screen)) {
    for (const { line, box } of lines) {
      const [from, to] = [screen.at(box), screen.at(box, 1)];
      if (!screen.misses(from, to) && to.x - from.x + to.y - from.y >= leastPixels) {
        tracer({ ...pen, screen }, line);
      }
    }
  }
}

function paintBasemap(pen, basemap, scene, map) {
  const { context, screen, colours } = pen;
  const [error, zoom] = [shoreError(basemap, map), map.getZoom()];
  const faded = ramp(error, ...SHORE_FADE);
  if (faded === 1) return;
  const cover = (colour, alpha) => {
    context.beginPath();
    context.rect(0, 0, screen.width, screen.height);
    fill(pen, colour, alpha);
  };
  cover(colours.water, 1);
  for (const [rings, colour] of [
    [basemap.land, colours.land],
    [basemap.lakes, colours.water],
    [basemap.islets, colours.land],
  ]) {
    traceLayer(pen, rings, traceRing, 2);
    fill(pen, colour);
  }
  if (error > 1) keepAshore(pen, scene, error);
  for (const [lines, colour, width, style] of [
    [basemap.rivers, colours.river, 1 + ramp(zoom, 8, 12), { alpha: ramp(zoom, 5.5, 7) }],
    [basemap.states, colours.border, 1, { alpha: 0.5 * ramp(zoom, 3.5, 5), dash: [4, 3] }],
    [basemap.borders, colours.border, 0.6 + 0.6 * ramp(zoom, 3, 7), { alpha: 1 }],
  ]) {
    if (!style.alpha) continue;
    traceLayer(pen, lines, trace);
    stroke(pen, colour, width, style);
  }
  if (faded) cover(colours.land, faded);
}

/** Where the rough shore leaves a shop or a site in the water, the land is drawn out to it. */
function keepAshore(pen, { points, sites }, error) {
  const { context, screen, colours, density } = pen;
  const { width, height, data } = context.getImageData(0, 0, context.canvas.width, context.canvas.height);
  const [landRed] = channelsOf(colours.land);
  const isLand = ({ x, y }) => {
    const [column, row] = [Math.floor(x * density), Math.floor(y * density)];
    return column >= 0 && column < width && row < height && data[4 * (row * width + column)] === landRed;
  };
  const around = ({ x, y }, reach, count) =>
    Array.from({ length: count }, (_, i) => (2 * Math.PI * i) / count).map((angle) => ({
      x: x + reach * Math.cos(angle),
      y: y + reach * Math.sin(angle),
    }));
  const margin = Math.min(2 * error, 13);
  for (const spot of [...spotsInSight(pen, points), ...sites.map(({ world }) => screen.at(world))]) {
    if (!screen.shows(spot) || (isLand(spot) && around(spot, margin, 4).every(isLand))) continue;
    let [shore, gap] = [isLand(spot) && spot, 0];
    while (!shore && gap < 2 * error) shore = around(spot, (gap += 1 + error / 8), 16).find(isLand);
    context.beginPath();
    disc(pen, spot, margin);
    fill(pen, colours.land);
    if (!shore || !gap) continue;
    // A headland, as wide at its foot as it is long.
    const angle = Math.atan2(shore.y - spot.y, shore.x - spot.x);
    context.beginPath();
    context.arc(spot.x, spot.y, margin, angle + Math.PI / 2, angle - Math.PI / 2);
    context.arc(shore.x, shore.y, margin + gap / 2, angle - Math.PI / 2, angle + Math.PI / 2);
    fill(pen, colours.land);
  }
}

/** The largest first, well apart, and only where the plan has left room. */
function paintTowns(pen, { towns }, scene, map) {
  const zoom = map.getZoom();
  const usual = zoom < 10 ? NAMED_FROM / 3 ** (Math.max(zoom, 2) - 3) : 0;
  const [worlds, named, unnamed] = [worldsInSight(pen.screen), [], []];
  const captioned = scene.sites.filter(({ caption }) => !caption.hidden);
  for (const [index, name] of towns.names.entries()) {
    const people = 1000 * towns.thousands[index];
    // Where few people live, smaller towns are named.
    if (people < (named.length < FEW_TOWNS ? usual / 20 : usual)) break;
    for (const screen of worlds) {
      const spot = screen.at(towns.world, index);
      const near = ({ x, y }) => Math.abs(x - spot.x) < 95 && Math.abs(y - spot.y) < 48;
      if (!screen.shows(spot, 0) || named.some(near)) continue;
      // A town that found no room keeps its suburbs from standing in for it.
      if (unnamed.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < 25)) continue;
      const large = people >= Math.max(10 * usual, 50_000);
      const repeats = captioned.some(({ label, world }) => label === name && near(pen.screen.at(world)));
      (repeats || paintTown(pen, name, spot, large, kmInPixels(map)) ? named : unnamed).push(spot);
    }
  }
}

/** A name may stray from its point by up to a kilometre, since it is then still in the town. */
function paintTown(pen, name, spot, large, km) {
  const { context, colours, space } = pen;
  const font = large ? "italic 500 12px" : "italic 400 10.5px";
  const width = textWidth(pen, name, font) + 4;
  for (const gap of [4, 10, 18, 30, 45, 65].filter((each) => each <= Math.max(km, 18))) {
    const place = space.claimBeside(spot, gap, width, 14);
    if (!place) continue;
    write(pen, name, place, colours.town, { font, halo: true });
    context.beginPath();
    if (gap <= 10 && space.claim(spot, 3)) disc(pen, spot, 1.5);
    fill(pen, colours.town);
    return true;
  }
  return false;
}
