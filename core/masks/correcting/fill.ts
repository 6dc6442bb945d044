/** Tidies a cut into a fill. `has` is 1 for the cells that have the label already. */

/** Cells. A fill overlaps the label's own pixels by this much, so that no seam opens between them. */
const RIM = 2;

/** 1 for the cells of the cut that are connected to a seed, and for their rim. */
export function connectedCells(
  u: Float32Array,
  isSeed: Uint8Array,
  has: Uint8Array,
  width: number,
): Int32Array {
  const isReached = new Int32Array(u.length);
  const inRim = new Uint8Array(u.length);
  const queue: number[] = [];
  const reach = (cell: number, from: number): void => {
    if (!(u[cell] > 0.5) || isReached[cell] || (inRim[from] > 0 && !has[cell])) return;
    isReached[cell] = 1;
    inRim[cell] = has[cell] ? inRim[from] + 1 : 0;
    if (inRim[cell] < RIM) queue.push(cell);
  };
  for (let cell = 0; cell < u.length; cell++) if (isSeed[cell]) reach(cell, cell);
  for (const cell of queue) {
    if (cell % width > 0) reach(cell - 1, cell);
    if (cell % width < width - 1) reach(cell + 1, cell);
    reach(cell - width, cell);
    reach(cell + width, cell);
  }
  return isReached;
}

/** Adds to a fill the pieces of other labels that it has cut off, if they are under this share of it. */
export function absorbIslands(
  fill: Int32Array,
  has: Uint8Array,
  width: number,
  maxShare: number,
): void {
  let area = 0;
  for (let cell = 0; cell < fill.length; cell++) if (fill[cell] > has[cell]) area++;
  const isSeen = new Uint8Array(fill.length);
  for (let first = 0; first < fill.length; first++) {
    if (fill[first] || has[first] || isSeen[first]) continue;
    const island = [first];
    isSeen[first] = 1;
    let [isOpen, touchesFill] = [false, false];
    const visit = (cell: number): void => {
      touchesFill ||= fill[cell] > has[cell];
      if (fill[cell] || has[cell] || isSeen[cell]) return;
      isSeen[cell] = 1;
      island.push(cell);
    };
    for (const cell of island) {
      const x = cell % width;
      isOpen ||= x === 0 || x === width - 1 || cell < width || cell >= fill.length - width;
      if (x > 0) visit(cell - 1);
      if (x < width - 1) visit(cell + 1);
      if (cell >= width) visit(cell - width);
      if (cell < fill.length - width) visit(cell + width);
    }
    if (touchesFill && !isOpen && island.length < maxShare * area)
      for (const cell of island) fill[cell] = 1;
  }
}
