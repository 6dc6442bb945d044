/** A polygon that is being drawn, with edges that snap to those of the photo. */
import type { Point, View } from "../../core/geometry/views.ts";
import { type Pixels, snapEdge } from "../../core/masks/correcting/snap-edge.ts";
import type { PhotoReference } from "../../core/project/document.ts";
import { resizing } from "../../core/project/move-views.ts";
import { OVERVIEW_SIDE, photoUrl } from "../api/client.ts";

export class PolygonDraft {
  readonly view: View;
  corners: readonly Point[];
  /** The edge to each corner from the one before, and the first corner itself. */
  #edges: readonly (readonly Point[])[];
  readonly #loading: Promise<void>;
  /** Edges are straight until the photo's pixels have come. */
  #pixels = $state.raw<Pixels | null>(null);
  #isStraight: readonly boolean[] = [true];

  constructor(
    private readonly photo: PhotoReference,
    { view, point }: { view: View; point: Point },
    readonly erases: boolean,
  ) {
    this.view = view;
    this.corners = $state.raw([point]);
    this.#edges = $state.raw([[point]]);
    this.#loading = pixelsOf(photo).then((pixels) => {
      this.#pixels = pixels;
      this.#edges = this.corners.map((corner, at) =>
        this.#edge(this.corners[at - 1] ?? corner, corner, this.#isStraight[at]),
      );
    });
  }

  get last(): Point {
    return this.corners[this.corners.length - 1];
  }

  get isClosable(): boolean {
    return this.corners.length >= 3;
  }

  /** From the first corner to the last. */
  get outline(): Point[] {
    return this.#edges.flat();
  }

  /** The edge that a click there would add. */
  edgeTo(point: Point, isStraight: boolean): Point[] {
    return this.#edge(this.last, point, isStraight);
  }

  add(point: Point, isStraight: boolean): void {
    this.#edges = [...this.#edges, this.edgeTo(point, isStraight)];
    this.#isStraight = [...this.#isStraight, isStraight];
    this.corners = [...this.corners, point];
  }

  /** The first corner stays. */
  removeLast(): void {
    const count = Math.max(1, this.corners.length - 1);
    this.corners = this.corners.slice(0, count);
    this.#edges = this.#edges.slice(0, count);
    this.#isStraight = this.#isStraight.slice(0, count);
  }

  /** x and y of each vertex in turn. */
  async close(isStraight: boolean): Promise<number[]> {
    await this.#loading;
    return [...this.outline, ...this.edgeTo(this.corners[0], isStraight)].flat();
  }

  #edge(from: Point, to: Point, isStraight: boolean): Point[] {
    const pixels = this.#pixels;
    if (!pixels || isStraight) return [from, to];
    const [there, back] = [resizing(this.photo, pixels), resizing(pixels, this.photo)];
    return snapEdge(pixels, there(...from), there(...to)).map((point) => back(...point));
  }
}

async function pixelsOf({ sha256 }: PhotoReference): Promise<Pixels> {
  const image = new Image();
  image.src = photoUrl(sha256, OVERVIEW_SIDE);
  await image.decode();
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext("2d");
  if (!context) throw new TypeError("Expected a 2D canvas");
  context.drawImage(image, 0, 0);
  return { width, height, channels: 4, pixels: context.getImageData(0, 0, width, height).data };
}
