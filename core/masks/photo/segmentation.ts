/** A photo's superpixels, their region adjacency graph, and geodesic distances on it. */
import FlatQueue from "flatqueue";
import type { Image, Size } from "../../image.ts";
import { SIDE, type Superpixels, superpixelsOf } from "./superpixels.ts";
import { squaredColourDistance, type WorkingImage, workingImageOf } from "./working-image.ts";

/** What masks need of one photo, independent of its labels. */
export interface Segmentation {
  readonly photo: Size;
  readonly image: WorkingImage;
  readonly superpixels: Superpixels;
  readonly graph: AdjacencyGraph;
}

export function segment(downscaled: Image, photo: Size): Segmentation {
  const image = workingImageOf(downscaled);
  const superpixels = superpixelsOf(image);
  return { photo, image, superpixels, graph: adjacencyGraphOf(image, superpixels) };
}

export const OFF_PHOTO = -1;

/** The index of the cell at a position given in cells, or `OFF_PHOTO`. */
export function cellAt({ image: { width, height } }: Segmentation, x: number, y: number): number {
  const isInside = x >= -0.5 && y >= -0.5 && x < width - 0.5 && y < height - 0.5;
  return isInside ? ((y + 0.5) | 0) * width + ((x + 0.5) | 0) : OFF_PHOTO;
}

/** The homography from the photo's pixels to cells. */
export function toCells({ photo, image }: Segmentation): number[] {
  const [across, down] = [image.width / photo.width, image.height / photo.height];
  return [across, 0, (across - 1) / 2, 0, down, (down - 1) / 2, 0, 0, 1];
}

/**
 * Compressed sparse rows, with each edge in both directions. The edges of superpixel s begin at
 * `starts[s]`.
 */
export interface AdjacencyGraph {
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  /** The index of the same edge in the opposite direction. */
  readonly reverseEdges: Int32Array;
  /** The Potts penalty for different labels at the edge's two ends. */
  readonly weights: Float32Array;
  /** The edge's geodesic length, in superpixel sides. It grows with colour contrast. */
  readonly lengths: Float32Array;
}

/**
 * The penalty per superpixel side of boundary: in uniform colour, and on the strongest image edge.
 */
const POTTS_WEIGHT = { uniform: 3.3, edge: 0.3 };

/** Grey levels. At this contrast the penalty is halfway between the two. */
const EDGE_CONTRAST = 12;

/** Superpixel sides added to an edge's length for each grey level of contrast. */
const LENGTH_PER_CONTRAST = 0.15;

function adjacencyGraphOf(size: Size, superpixels: Superpixels): AdjacencyGraph {
  const { count, centres, colours } = superpixels;
  const { starts, neighbours, boundaryLengths } = findNeighbours(size, superpixels);
  const reverseEdges = new Int32Array(neighbours.length);
  const weights = new Float32Array(neighbours.length);
  const lengths = new Float32Array(neighbours.length);
  for (let s = 0; s < count; s++) {
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      const other = neighbours[edge];
      reverseEdges[edge] = neighbours.indexOf(s, starts[other]);
      const contrast = Math.sqrt(squaredColourDistance(colours, s, other));
      const similarity = 1 / (1 + (contrast / EDGE_CONTRAST) ** 2);
      weights[edge] =
        ((POTTS_WEIGHT.edge + similarity * (POTTS_WEIGHT.uniform - POTTS_WEIGHT.edge)) *
          boundaryLengths[edge]) /
        SIDE;
      const dx = centres[2 * s] - centres[2 * other];
      const dy = centres[2 * s + 1] - centres[2 * other + 1];
      lengths[edge] = Math.sqrt(dx * dx + dy * dy) / SIDE + LENGTH_PER_CONTRAST * contrast;
    }
  }
  return { starts, neighbours: Int32Array.from(neighbours), reverseEdges, weights, lengths };
}

function findNeighbours(
  { width, height }: Size,
  { count, superpixelOfCell, cells, starts: cellStarts }: Superpixels,
): { starts: Int32Array; neighbours: number[]; boundaryLengths: number[] } {
  const starts = new Int32Array(count + 1);
  const neighbours: number[] = [];
  const boundaryLengths: number[] = [];
  const latest = new Int32Array(count).fill(-1);
  const addBoundary = (s: number, other: number): void => {
    if (latest[other] >= starts[s]) boundaryLengths[latest[other]]++;
    else {
      latest[other] = neighbours.push(other) - 1;
      boundaryLengths.push(1);
    }
  };
  for (let s = 0; s < count; s++) {
    for (let at = cellStarts[s]; at < cellStarts[s + 1]; at++) {
      const cell = cells[at];
      const x = cell % width;
      if (x > 0 && superpixelOfCell[cell - 1] !== s) addBoundary(s, superpixelOfCell[cell - 1]);
      if (x < width - 1 && superpixelOfCell[cell + 1] !== s)
        addBoundary(s, superpixelOfCell[cell + 1]);
      if (cell >= width && superpixelOfCell[cell - width] !== s)
        addBoundary(s, superpixelOfCell[cell - width]);
      if (cell < width * (height - 1) && superpixelOfCell[cell + width] !== s)
        addBoundary(s, superpixelOfCell[cell + width]);
    }
    starts[s + 1] = neighbours.length;
  }
  return { starts, neighbours, boundaryLengths };
}

/** For each superpixel, the geodesically nearest of some source superpixels. */
export interface Geodesics {
  readonly distances: Float64Array;
  /** An index into the sources, or −1. */
  readonly nearest: Int32Array;
  /** The superpixels that are reached, the nearest first. */
  readonly order: readonly number[];
}

/** Dijkstra's algorithm. Distances beyond `maxDistance` are infinite. */
export function geodesicsFrom(
  { starts, neighbours, lengths }: AdjacencyGraph,
  sources: readonly number[],
  maxDistance: number,
): Geodesics {
  const distances = new Float64Array(starts.length - 1).fill(Infinity);
  const nearest = new Int32Array(distances.length).fill(-1);
  const queue = new FlatQueue<number>();
  sources.forEach((source, index) => {
    [distances[source], nearest[source]] = [0, index];
    queue.push(source, 0);
  });
  const order: number[] = [];
  while (queue.length > 0) {
    const distance = queue.peekValue() ?? 0;
    const from = queue.pop() ?? 0;
    if (distance > distances[from]) continue;
    order.push(from);
    for (let edge = starts[from]; edge < starts[from + 1]; edge++) {
      const to = neighbours[edge];
      if (distance + lengths[edge] >= Math.min(distances[to], maxDistance)) continue;
      distances[to] = distance + lengths[edge];
      nearest[to] = nearest[from];
      queue.push(to, distances[to]);
    }
  }
  return { distances, nearest, order };
}
