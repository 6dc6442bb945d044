/** A photo's superpixels, their region adjacency graph, and what is computed on that graph. */
import { runPixelLoop } from "../kernels/pixel-kernel.ts";
import { cellAt, OFF_PHOTO, type WorkingImage } from "../matching/working-image.ts";

/** What masks need of one photo, independent of its labels. */
export interface Segmentation {
  readonly image: WorkingImage;
  readonly superpixels: Superpixels;
  readonly graph: AdjacencyGraph;
}

export interface Superpixels {
  readonly count: number;
  readonly superpixelOfCell: Int32Array;
  /** The cells of superpixel s are `cells.subarray(starts[s], starts[s + 1])`. */
  readonly starts: Int32Array;
  readonly cells: Int32Array;
  /** For each, `MEANS` numbers: its colour, and from `CENTRE` on its x and y. */
  readonly means: Float32Array;
}

export const [MEANS, CENTRE] = [8, 4];

/** Compressed sparse rows, with each edge in both directions. Those of superpixel s begin at `starts[s]`. */
export interface AdjacencyGraph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** The index of the same edge in the opposite direction. */
  readonly reverseEdges: Int32Array;
  /** The Potts penalty for different labels at the edge's two ends. */
  readonly weights: Float32Array;
  /** The edge's geodesic length, in superpixel sides. It grows with colour contrast. */
  readonly lengths: Float32Array;
  /** The length of the two superpixels' common boundary, in cells. */
  readonly boundaries: Float32Array;
}

/** Cells. The grid step: large enough to hold texture, small enough to be nearly planar. */
export const SIDE = 7;

/** Grey levels. m in distance² = ‖Δcolour‖² + (m / SIDE)² ‖Δposition‖². */
const COMPACTNESS = 12;

/** The penalty per superpixel side of boundary: in uniform colour, and on the strongest image edge. */
const POTTS_WEIGHT = { uniform: 3.3, edge: 0.3 };

/** Grey levels. At this contrast the penalty is halfway between the two. */
const EDGE_CONTRAST = 12;

/** Superpixel sides added to an edge's length for each grey level of contrast. */
const LENGTH_PER_CONTRAST = 0.15;

export function segment(image: WorkingImage): Segmentation {
  const { width, height } = image;
  const [columns, rows] = [width, height].map((side) => Math.ceil(side / SIDE));
  const count = columns * rows;
  const [superpixelOfCell, cells] = [0, 1].map(() => new Int32Array(width * height));
  const means = new Float32Array(MEANS * count);
  runPixelLoop(
    "findSuperpixels",
    [image.colours, width, height, columns, rows, (COMPACTNESS / SIDE) ** 2],
    [superpixelOfCell, means],
  );
  const [cellStarts, starts] = [0, 1].map(() => new Int32Array(count + 1));
  // A planar graph has under three edges for each node.
  const [neighbours, reverseEdges] = [0, 1].map(() => new Int32Array(6 * count));
  const [boundaries, weights, lengths] = [0, 1, 2].map(() => new Float32Array(6 * count));
  runPixelLoop(
    "linkSuperpixels",
    [superpixelOfCell, width, height, count],
    [cellStarts, cells, starts, neighbours, reverseEdges, boundaries],
  );
  for (let s = 0; s < count; s++) {
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      const other = neighbours[edge];
      const contrast = Math.sqrt(squaredColourDistance(means, s, other));
      const similarity = 1 / (1 + (contrast / EDGE_CONTRAST) ** 2);
      const weight = POTTS_WEIGHT.edge + similarity * (POTTS_WEIGHT.uniform - POTTS_WEIGHT.edge);
      weights[edge] = (weight * boundaries[edge]) / SIDE;
      const dx = means[MEANS * s + CENTRE] - means[MEANS * other + CENTRE];
      const dy = means[MEANS * s + CENTRE + 1] - means[MEANS * other + CENTRE + 1];
      lengths[edge] = Math.sqrt(dx * dx + dy * dy) / SIDE + LENGTH_PER_CONTRAST * contrast;
    }
  }
  return {
    image,
    superpixels: { count, superpixelOfCell, starts: cellStarts, cells, means },
    graph: { starts, neighbours, reverseEdges, weights, lengths, boundaries },
  };
}

/** Between the mean colours of two superpixels. */
function squaredColourDistance(means: Float32Array, one: number, other: number): number {
  const luma = means[MEANS * one] - means[MEANS * other];
  const red = means[MEANS * one + 1] - means[MEANS * other + 1];
  const blue = means[MEANS * one + 2] - means[MEANS * other + 2];
  return luma * luma + red * red + blue * blue;
}

/** For each superpixel, the geodesically nearest of some source superpixels. */
export interface Geodesics {
  readonly distances: Float32Array;
  /** An index into the sources, or −1. */
  readonly nearest: Int32Array;
  /** The superpixels that are reached, the nearest first. */
  readonly order: Int32Array;
}

/** Distances beyond `maxDistance` are infinite. */
export function geodesicsFrom(
  { starts, neighbours, lengths }: AdjacencyGraph,
  sources: ArrayLike<number>,
  maxDistance: number,
): Geodesics {
  const count = starts.length - 1;
  const distances = new Float32Array(count);
  const [nearest, order] = [new Int32Array(count), new Int32Array(count)];
  const reached = runPixelLoop(
    "findGeodesics",
    [count, starts, neighbours, lengths, Int32Array.from(sources), sources.length, maxDistance],
    [distances, nearest, order],
  );
  return { distances, nearest, order: order.subarray(0, reached) };
}

/** Forward and backward sweeps. More change few labels. */
const SWEEPS = 3;

/**
 * Minimises a Potts energy. `costs` holds the unary costs, a row for each superpixel, and `messages`
 * a row for each edge: zeros, or those of an earlier call as a warm start. Returns each one's column.
 */
export function solvePotts(
  { starts, neighbours, reverseEdges, weights }: Omit<AdjacencyGraph, "lengths" | "boundaries">,
  costs: Float32Array,
  messages: Float32Array,
): Int32Array {
  const count = starts.length - 1;
  const chosen = new Int32Array(count);
  runPixelLoop(
    "solvePotts",
    [count, starts, neighbours, reverseEdges, weights, costs, costs.length / count, SWEEPS],
    [messages, chosen],
  );
  return chosen;
}

/** The connected components of the superpixels, over the edges that `joins` accepts. */
export function componentsOf(
  { starts, neighbours }: AdjacencyGraph,
  joins: (s: number, other: number) => boolean,
): number[][] {
  const isReached = new Uint8Array(starts.length - 1);
  const components: number[][] = [];
  for (let first = 0; first < isReached.length; first++) {
    if (isReached[first]) continue;
    isReached[first] = 1;
    const members = [first];
    for (const s of members) {
      for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
        const other = neighbours[edge];
        if (isReached[other] || !joins(s, other)) continue;
        isReached[other] = 1;
        members.push(other);
      }
    }
    components.push(members);
  }
  return components;
}

/** The distance from a superpixel's centre to the photo's border, in superpixel sides. */
export function insetOf({ image, superpixels: { means } }: Segmentation, s: number): number {
  const x = means[MEANS * s + CENTRE];
  const y = means[MEANS * s + CENTRE + 1];
  return Math.min(x, y, image.width - x, image.height - y) / SIDE;
}

/** The superpixel at a position given in cells, or `OFF_PHOTO`. */
export function superpixelAt({ image, superpixels }: Segmentation, x: number, y: number): number {
  const cell = cellAt(image, x, y);
  return cell === OFF_PHOTO ? OFF_PHOTO : superpixels.superpixelOfCell[cell];
}
