// Keeps the nodes of a flow field that can be trusted.
import { Bytes, Floats, from } from "../shared/arrays";
import { centreOf, RESULT, STRIDE } from "./flow";
import { take } from "./scratch";

/** Cells. The backward flow must return a node this near to where it started. */
const MAX_ROUND_TRIP: f32 = 1.5;
/** Two of a node's four neighbours must pass that check too, with a flow within this many cells of its own. */
const MAX_NEIGHBOUR_STEP: f32 = 2;
/** The most that (residual + 1) / (texture + 1) may be. A plain patch has 1, as a mismatch has. */
const MAX_RESIDUAL_SHARE: f32 = 0.35;

/** A kept node is its index, x, y, u, v, residual, the structure tensor xx, xy, yy, and its roughness. */
const KEPT = 10;

/** Returns the number of nodes kept. */
export function checkFlow(
  forward: Floats,
  columns: i32,
  rows: i32,
  backward: Floats,
  otherColumns: i32,
  otherRows: i32,
  out: Floats,
): i32 {
  const count = columns * rows;
  const shifts = take<f32>(2 * count);
  const returns = take<u8>(count);
  for (let node = 0; node < count; node++) {
    const result = from(forward, RESULT * node);
    const dx = (shifts[2 * node] = result[0] - centreOf(node % columns));
    const dy = (shifts[2 * node + 1] = result[1] - centreOf(node / columns));
    const error = roundTrip(result[0], result[1], dx, dy, backward, otherColumns, otherRows);
    returns[node] = (result[2] < Infinity && error < MAX_ROUND_TRIP) as u8;
  }
  let kept = 0;
  for (let node = 0; node < count; node++) {
    const result = from(forward, RESULT * node);
    if (!returns[node] || result[2] + 1 > MAX_RESIDUAL_SHARE * (result[3] + 1)) continue;
    const column = node % columns,
      row = node / columns;
    let agreeing = 0;
    if (column > 0) agreeing += agrees(shifts, returns, node, node - 1);
    if (column < columns - 1) agreeing += agrees(shifts, returns, node, node + 1);
    if (row > 0) agreeing += agrees(shifts, returns, node, node - columns);
    if (row < rows - 1) agreeing += agrees(shifts, returns, node, node + columns);
    if (agreeing < 2) continue;
    const to = from(out, KEPT * kept++);
    to[0] = node as f32;
    to[1] = centreOf(column);
    to[2] = centreOf(row);
    for (let i = 0; i < 3; i++) to[3 + i] = result[i];
    for (let i = 0; i < 3; i++) to[6 + i] = result[4 + i];
    to[9] = roughness(shifts, column, row, columns, rows);
  }
  return kept;
}

/** The least error over the four nodes around (u, v), since some may lie across a motion boundary. */
function roundTrip(
  u: f32,
  v: f32,
  dx: f32,
  dy: f32,
  backward: Floats,
  columns: i32,
  rows: i32,
): f32 {
  let least: f32 = Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const column = (floor((u - centreOf(0)) / (STRIDE as f32)) as i32) + (corner & 1);
    const row = (floor((v - centreOf(0)) / (STRIDE as f32)) as i32) + (corner >> 1);
    if ((column as u32) >= (columns as u32) || (row as u32) >= (rows as u32)) continue;
    const back = from(backward, RESULT * (row * columns + column));
    least = min(least, lengthOf(back[0] - centreOf(column) + dx, back[1] - centreOf(row) + dy));
  }
  return least;
}

function lengthOf(x: f32, y: f32): f32 {
  return sqrt(x * x + y * y);
}

function step(shifts: Floats, node: i32, other: i32): f32 {
  return lengthOf(
    shifts[2 * other] - shifts[2 * node],
    shifts[2 * other + 1] - shifts[2 * node + 1],
  );
}

function agrees(shifts: Floats, returns: Bytes, node: i32, other: i32): i32 {
  return (returns[other] && step(shifts, node, other) < MAX_NEIGHBOUR_STEP) as i32;
}

const steps = changetype<Floats>(memory.data(32, 16));

/** The lower quartile of the differences from the eight nodes two steps away. Water and leaves are rough. */
function roughness(shifts: Floats, column: i32, row: i32, columns: i32, rows: i32): f32 {
  let count = 0;
  for (let down = -2; down <= 2; down++) {
    const reach = 2 - abs(down);
    for (let across = -reach; across <= reach; across += max(1, 2 * reach)) {
      if (((column + across) as u32) >= (columns as u32) || ((row + down) as u32) >= (rows as u32))
        continue;
      const value = step(shifts, row * columns + column, (row + down) * columns + column + across);
      let at = count++;
      for (; at > 0 && steps[at - 1] > value; at--) steps[at] = steps[at - 1];
      steps[at] = value;
    }
  }
  return count > 0 ? steps[count >> 2] : 0;
}
