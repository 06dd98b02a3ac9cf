// The clusters of the paper's method.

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
  const [from, to] = [
    group.world ? screen.at(group.world) : hull[0],
    screen.at(scene.sites[group.site].world),
  ];
  context.beginPath();
  context.moveTo(from.x, from.y);
  context.lineTo(to.x, to.y);
  stroke(pen, colour, 2, { dash: [3, 3] });
}

function paintCentre(pen, group) {
  const { context, screen, colours, space } = pen;
  const { x, y } = screen.at(group.world);
  context.beginPath();
  for (const [dx, dy] of [
    [0, -7],
    [7, 0],
    [0, 7],
    [-7, 0],
  ])
    context.lineTo(x + dx, y + dy);
  context.closePath();
  fill(pen, colours.routes[group.colour]);
  stroke(pen, colours.ink, 1.5);
  space.take({ x, y }, 14);
}
