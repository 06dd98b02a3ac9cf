// The area that each DC serves, for plans too large to follow route by route.

const TERRITORY_CELL = 3;

/** Each cell's site: that of the nearest stop within `reach` cells, or -1. */
function nearestSites(spots, columns, rows, reach) {
  const sites = new Int32Array(columns * rows).fill(-1);
  const gaps = new Float32Array(columns * rows).fill(reach ** 2);
  for (const { x, y, visit } of spots) {
    const [across, down] = [x / TERRITORY_CELL - 0.5, y / TERRITORY_CELL - 0.5];
    for (let row = Math.max(Math.ceil(down - reach), 0); row < Math.min(down + reach, rows); row++) {
      for (
        let column = Math.max(Math.ceil(across - reach), 0);
        column < Math.min(across + reach, columns);
        column++
      ) {
        const [cell, gap] = [row * columns + column, (row - down) ** 2 + (column - across) ** 2];
        if (gap >= gaps[cell]) continue;
        gaps[cell] = gap;
        sites[cell] = visit.owner.site;
      }
    }
  }
  return sites;
}

function paintTerritories({ context, screen, colours }, scene, spots) {
  const [columns, rows] = [screen.width, screen.height].map((side) => Math.ceil(side / TERRITORY_CELL));
  const served = spots.filter(({ visit }) => visit);
  // About the usual gap between stops, so that a territory has few holes.
  const reach = Math.min(Math.max(1.6 * Math.sqrt((columns * rows) / served.length), 4), 10);
  const sites = nearestSites(served, columns, rows, reach);
  const tints = colours.routes.map((colour) => [...channelsOf(colour), 70]);
  const image = new ImageData(columns, rows);
  const differs = (site, cell) => sites[cell] >= 0 && sites[cell] !== site;
  for (let cell = 0; cell < sites.length; cell++) {
    const site = sites[cell];
    // A clear line parts two territories, even where they have one colour.
    if (site < 0 || differs(site, cell + 1) || differs(site, cell + columns)) continue;
    const tint = tints[scene.sites[site].colour];
    for (let channel = 0; channel < 4; channel++) image.data[4 * cell + channel] = tint[channel];
  }
  const small = Object.assign(document.createElement("canvas"), { width: columns, height: rows });
  small.getContext("2d").putImageData(image, 0, 0);
  context.drawImage(small, 0, 0, columns * TERRITORY_CELL, rows * TERRITORY_CELL);
}
