/** Settles the things' claims to a frame's cells, by a Potts energy on the grid of those cells. */
import { type Segmentation, solvePotts } from "../../masks/segmentation.ts";

export interface Claim {
  readonly label: number;
  readonly cells: Int32Array;
  /** For each, the log odds that it is the thing's and not the background's. */
  readonly odds: Float32Array;
}

export interface CellLabelling {
  readonly labels: Uint16Array;
  /** The expected number of wrong cells, over that and the things' area. */
  readonly doubt: number;
}

/** The penalty for different labels in neighbouring cells of one colour. It is halved at `contrast` grey levels. */
const POTTS = { weight: 4, contrast: 6 };

/** The cost of a cell that a thing does not claim. */
const UNCLAIMED = 100;

export function settleClaims({ image }: Segmentation, claims: readonly Claim[]): CellLabelling {
  const labels = new Uint16Array(image.width * image.height);
  const nodeOf = new Int32Array(labels.length).fill(-1);
  for (const { cells } of claims) for (const cell of cells) nodeOf[cell] = 0;
  const cellOf: number[] = [];
  for (let cell = 0; cell < labels.length; cell++)
    if (nodeOf[cell] === 0) nodeOf[cell] = cellOf.push(cell) - 1;
  if (cellOf.length === 0) return { labels, doubt: 0 };

  // Claims that do not overlap share a column, so that a crowd costs no more than a few things.
  const owners = [new Uint16Array(cellOf.length)];
  const columnOf = claims.map(({ label, cells }) => {
    const isFree = (taken: Uint16Array, column: number): boolean =>
      column > 0 && cells.every((cell) => taken[nodeOf[cell]] === 0);
    let column = owners.findIndex(isFree);
    if (column < 0) column = owners.push(new Uint16Array(cellOf.length)) - 1;
    for (const cell of cells) owners[column][nodeOf[cell]] = label;
    return column;
  });
  const columns = owners.length;
  const costs = new Float32Array(cellOf.length * columns).fill(UNCLAIMED);
  for (let at = 0; at < costs.length; at += columns) costs[at] = 0;
  claims.forEach(({ cells, odds }, index) => {
    for (let i = 0; i < cells.length; i++)
      costs[nodeOf[cells[i]] * columns + columnOf[index]] = -odds[i];
  });

  const graph = gridGraph(image, cellOf, nodeOf);
  const chosen = solvePotts(graph, costs, new Float32Array(graph.neighbours.length * columns));
  let [wrong, area] = [0, 0];
  chosen.forEach((column, node) => {
    labels[cellOf[node]] = owners[column][node];
    let total = 0;
    for (let other = 0; other < columns; other++)
      total += Math.exp(costs[node * columns + column] - costs[node * columns + other]);
    wrong += 1 - 1 / total;
    area += Number(column > 0);
  });
  return { labels, doubt: wrong / (wrong + area + 1) };
}

/** Joins each of these cells to those beside, above and below it. */
function gridGraph(
  { width, colours }: Segmentation["image"],
  cellOf: readonly number[],
  nodeOf: Int32Array,
): Parameters<typeof solvePotts>[0] {
  const starts = new Int32Array(cellOf.length + 1);
  const [neighbours, reverseEdges] = [0, 1].map(() => new Int32Array(4 * cellOf.length));
  const weights = new Float32Array(4 * cellOf.length);
  const steps = [-width, -1, 1, width];
  let edge = 0;
  cellOf.forEach((cell, node) => {
    for (let side = 0; side < 4; side++) {
      const next = cell + steps[side];
      const wraps = (side === 1 && cell % width === 0) || (side === 2 && next % width === 0);
      if (wraps || next < 0 || next >= nodeOf.length || nodeOf[next] < 0) continue;
      const other = (neighbours[edge] = nodeOf[next]);
      if (other < node) {
        const reverse = neighbours.indexOf(node, starts[other]);
        let squared = 0;
        for (let channel = 0; channel < 3; channel++)
          squared += (colours[4 * cell + channel] - colours[4 * next + channel]) ** 2;
        weights[edge] = weights[reverse] = POTTS.weight / (1 + squared / POTTS.contrast ** 2);
        reverseEdges[edge] = reverse;
        reverseEdges[reverse] = edge;
      }
      edge++;
    }
    starts[node + 1] = edge;
  });
  return { starts, neighbours, reverseEdges, weights };
}
