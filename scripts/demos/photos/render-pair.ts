import type { ModelName } from "../../../core/geometry/model-name.ts";
import { transfer } from "../../../core/geometry/two-view.ts";
import type { Image, Size } from "../../../core/image.ts";
import { Random } from "../../../core/random.ts";
import { CORNER } from "./corner.ts";
import { CRATES } from "./crates.ts";
import { Canvas } from "./paint/canvas.ts";
import { facetsOf, type Surface } from "./render/facets.ts";
import { lightScene } from "./render/lighting.ts";
import { facetAt, type ProjectedFacet, projectFacets } from "./render/projection.ts";
import { renderView } from "./render/render-view.ts";
import { Texture } from "./render/texture.ts";
import { addScaled, type Scene, still, type Vector } from "./scene.ts";
import { SQUARE } from "./square.ts";
import { SWEEPER } from "./sweeper.ts";
import { TABLE } from "./table.ts";
import { TRAM } from "./tram.ts";
import { YARD } from "./yard.ts";

const SCENES = {
  corner: CORNER,
  table: TABLE,
  tram: TRAM,
  crates: CRATES,
  square: SQUARE,
  sweeper: SWEEPER,
  yard: YARD,
};

/** The default. A little over 1 keeps the photos sharp. */
const TEXELS_PER_PIXEL = 1.3;
/** A match is correct if its second point is within this many pixels of where it should be. */
const TOLERANCE = 3;
/** A keypoint on an object's outline may lie just off it, so the pixels around it count too. */
const AROUND = [0, 1, -1].flatMap((dy) => [0, 1, -1].map((dx) => [dx * TOLERANCE, dy * TOLERANCE]));

export type PhotoSceneName = keyof typeof SCENES;

export interface RenderOptions {
  /** Changes the textures. The geometry and the cameras stay. */
  readonly seed?: number;
  readonly width?: number;
  readonly height?: number;
}

export interface RenderedPair {
  readonly images: [Image, Image];
  readonly model: ModelName;
  /** Each view's focal length in pixels. */
  readonly focal: [number, number];
  /** The plane or object that a match lies on, or 0 if the match is wrong or lies on none. */
  trueLabel(x1: number, y1: number, x2: number, y2: number): number;
  /**
   * The plane or object at a pixel of the first photo, or 0 if there is none or it is not visible
   * in the second.
   */
  labelAt(x: number, y: number): number;
}

/** Two photos of a generated scene, 640 × 480 unless told otherwise. */
export function renderPair(name: PhotoSceneName, options: RenderOptions = {}): RenderedPair {
  const { seed = 0, width = 640, height = Math.round(0.75 * width) } = options;
  const scene = SCENES[name];
  const facets = scene.solids.flatMap(facetsOf);
  const surfaces = [...new Set(facets.map(({ surface }) => surface))];
  const textures = new Map<Surface, Texture>();

  function textureOf({ facet: { surface }, magnification }: ProjectedFacet): Texture {
    const random = new Random(seed * surfaces.length + surfaces.indexOf(surface));
    const texture = textures.get(surface) ?? paintSurface(surface, magnification, random);
    textures.set(surface, texture);
    return texture;
  }

  const [first, second] = ([0, 1] as const).map((view) => {
    const projected = projectFacets(facets, scene, view, { width, height });
    return {
      projected,
      image: renderView(projected, textureOf, lightScene(scene, view), { width, height }),
    };
  });

  function trueLabel(x1: number, y1: number, x2: number, y2: number): number {
    for (const [dx, dy] of AROUND) {
      const before = facetAt(first.projected, x1 + dx, y1 + dy);
      const after = second.projected.find(({ facet }) => facet === before?.facet);
      if (!before || !after) continue;
      const [x, y] = transfer(after.toPhoto, ...transfer(before.toTexture, x1, y1));
      const { solid, side } = before.facet.surface;
      if (Math.hypot(x - x2, y - y2) <= TOLERANCE) return solid.materials[side]?.label ?? 0;
    }
    return 0;
  }

  function labelAt(x1: number, y1: number): number {
    const before = facetAt(first.projected, x1, y1);
    const after = second.projected.find(({ facet }) => facet === before?.facet);
    if (!before || !after) return 0;
    const [x, y] = transfer(after.toPhoto, ...transfer(before.toTexture, x1, y1));
    const isInside = Math.min(x, y, width - 1 - x, height - 1 - y) >= 0;
    const { surface } = before.facet;
    const isSeen = isInside && facetAt(second.projected, x, y)?.facet.surface === surface;
    return isSeen ? (surface.solid.materials[surface.side]?.label ?? 0) : 0;
  }

  const [{ focalLength: one }, { focalLength: two }] = scene.viewpoints;
  return {
    focal: [roundOff(one * width), roundOff(two * width)],
    images: [first.image, second.image],
    model: scene.model,
    trueLabel,
    labelAt,
  };
}

/** Frames in which the camera and every solid go evenly from their first pose to their second. */
export function renderClip(name: PhotoSceneName, frames: number, size: Size): Image[] {
  const textures: Texture[] = [];
  return Array.from({ length: frames }, (_, frame) => {
    const scene = sceneAt(SCENES[name], frame / (frames - 1));
    const facets = scene.solids.flatMap(facetsOf);
    const surfaces = [...new Set(facets.map(({ surface }) => surface))];
    const textureOf = ({ facet: { surface }, magnification }: ProjectedFacet): Texture => {
      const index = surfaces.indexOf(surface);
      return (textures[index] ??= paintSurface(surface, magnification, new Random(index)));
    };
    return renderView(projectFacets(facets, scene, 0, size), textureOf, lightScene(scene, 0), size);
  });
}

function sceneAt(scene: Scene, time: number): Scene {
  const between = (from: Vector, to: Vector): Vector =>
    addScaled(from, time, addScaled(to, -1, from));
  const [first, last] = scene.viewpoints;
  const viewpoint = {
    ...first,
    eye: between(first.eye, last.eye),
    target: between(first.target, last.target),
  };
  const solids = scene.solids.map(({ poses: [from, to], ...solid }) => ({
    ...solid,
    poses: still(between(from.at, to.at), from.yaw + time * (to.yaw - from.yaw)),
  }));
  return { ...scene, solids, viewpoints: [viewpoint, viewpoint] };
}

function paintSurface(surface: Surface, magnification: number, random: Random): Texture {
  const { solid, side, width, height } = surface;
  const material = solid.materials[side];
  const canvas = material
    ? Canvas.create(width, height, magnification * (material.texelsPerPixel ?? TEXELS_PER_PIXEL))
    : Canvas.create(1, 1, 1);
  canvas.fill(solid.colour);
  material?.paint(canvas, random);
  return new Texture(canvas);
}

/** 1.12 · 1200 is 1344.0000000000002 in binary. */
function roundOff(value: number): number {
  return Number(value.toPrecision(12));
}
