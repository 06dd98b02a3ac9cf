/** Remembers which parts of the screen are taken, so that no label covers another. */
class Space {
  static CELL = 3;

  constructor({ width, height }) {
    this.columns = Math.ceil(width / Space.CELL);
    this.rows = Math.ceil(height / Space.CELL);
    this.taken = new Uint8Array(this.columns * this.rows);
    this.crossed = new Uint8Array(this.columns * this.rows);
  }

  cells({ x, y }, width, height) {
    const cell = (pixel) => Math.round(pixel / Space.CELL);
    const [left, right] = [cell(x - width / 2), cell(x + width / 2)];
    const [top, bottom] = [cell(y - height / 2), cell(y + height / 2)];
    const found = [];
    for (let row = Math.max(top, 0); row < Math.min(bottom, this.rows); row++)
      for (let column = Math.max(left, 0); column < Math.min(right, this.columns); column++)
        found.push(row * this.columns + column);
    return { found, whole: found.length === (right - left) * (bottom - top) };
  }

  take(centre, width, height = width) {
    for (const cell of this.cells(centre, width, height).found) this.taken[cell] = 1;
  }

  claim(centre, width, height = width) {
    const { found, whole } = this.cells(centre, width, height);
    if (!whole || found.some((cell) => this.taken[cell])) return false;
    for (const cell of found) this.taken[cell] = 1;
    return true;
  }

  /** Notes that a line passes here. Labels may lie on lines, but would rather not. */
  cross(centre) {
    for (const cell of this.cells(centre, Space.CELL, Space.CELL).found) this.crossed[cell] = 1;
  }

  /** The centre of a free box at `gap` from the point, if there is one. */
  claimBeside({ x, y }, gap, width, height) {
    const [across, down] = [gap + width / 2, gap + height / 2];
    const offsets = [
      [across, 0],
      [-across, 0],
      [0, -down],
      [0, down],
    ];
    for (const side of [1, -1]) offsets.push([side * across, -height], [side * across, height]);
    const spots = offsets.map(([dx, dy]) => ({ x: x + dx, y: y + dy }));
    const clear = spots.filter(
      (spot) => !this.cells(spot, width, height).found.some((cell) => this.crossed[cell]),
    );
    return [...clear, ...spots].find((spot) => this.claim(spot, width, height));
  }
}
