import { fitModel, residualsTo } from "../../core/geometry/fit-model.ts";
import { pointsFromRows, type PointSet } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import {
  type Body,
  cameraTurn,
  cameraWalk,
  objectMotion,
  randomPlane,
  randomSolid,
} from "./bodies.ts";
import {
  drawRows,
  type LabelledPoints,
  outlierCount,
  pickDistinct,
} from "../../core/synthetic/labelled-points.ts";
import { Camera, move, type RigidMotion } from "./space.ts";

export interface MatchSceneOptions {
  /** Planes of a still scene, or objects that each move by themselves. */
  readonly model: "homography" | "fundamental";
  /** The number of matches on each structure, repeats included. */
  readonly sizes: readonly number[];
  /** The standard deviation of each coordinate, in pixels. */
  readonly noise?: number;
  /** The share of all rows that join two unrelated pixels. */
  readonly outlierShare?: number;
  /** The share of rows that are exact copies of another. */
  readonly repeatShare?: number;
  /**
   * Leaves F open. `flat-object`: every object is a plane. `camera-turned`: nothing moves and the
   * camera turns on the spot, so there can be only one structure.
   */
  readonly degeneracy?: "flat-object" | "camera-turned";
  readonly seed?: number;
  readonly width?: number;
  readonly height?: number;
}

interface Structure {
  /** An exact match that both views see. */
  draw(): number[];
  readonly probes: PointSet;
  readonly parameters: readonly number[];
}

/** Exact matches that stand for a candidate structure while it is compared with the others. */
const PROBES = 40;
/** A structure is used only if the second view keeps this share of it. */
const MIN_VISIBLE_SHARE = 0.75;
/**
 * Two structures are distinct if nine in ten matches of each lie this share of the longer side
 * (6 px of 640) from the other's model.
 */
const DISTINCT_GAP = 0.01;
const DISTINCT_QUANTILE = 0.1;

/** Matches between two views of a random 3D scene, with exact labels. Rows are shuffled. */
export function generateMatches(options: MatchSceneOptions): LabelledPoints {
  const { model, sizes, degeneracy, noise = 0.5, outlierShare = 0, repeatShare } = options;
  if (degeneracy === "camera-turned" && sizes.length > 1) {
    throw new RangeError(`Expected one structure for a camera that turned, got ${sizes.length}`);
  }
  const random = new Random(options.seed ?? 0);
  const camera = new Camera({ width: options.width ?? 640, height: options.height ?? 480 });
  const cells = camera.cells(sizes.length, random);
  const isFlat = model === "homography" || degeneracy === "flat-object";
  const isStill = model === "homography" || degeneracy === "camera-turned";
  const cameraMotion = degeneracy === "camera-turned" ? cameraTurn(random) : cameraWalk(random);

  const gap = (from: Structure, to: Structure): number =>
    residualsTo(model, to.parameters, from.probes).sort()[
      Math.floor(DISTINCT_QUANTILE * from.probes.count)
    ];
  const structures = pickDistinct<Structure>(sizes.length, {
    propose(index) {
      const body = (isFlat ? randomPlane : randomSolid)(camera, cells[index], random);
      return observe(model, camera, body, isStill ? cameraMotion : objectMotion(body, random));
    },
    separation: (a, b) => Math.min(gap(a, b), gap(b, a)) / (DISTINCT_GAP * camera.focalLength),
  });

  const sources = {
    structures: structures.map(({ draw }, index) => ({ size: sizes[index], draw })),
    outliers: {
      size: outlierCount(sizes, outlierShare),
      draw: () => [...camera.randomPixel(random), ...camera.randomPixel(random)],
    },
  };
  return drawRows(sources, 4, { noise, repeatShare }, random);
}

/** Null if too much of the body leaves the second view. */
function observe(
  model: MatchSceneOptions["model"],
  camera: Camera,
  body: Body,
  motion: RigidMotion,
): Structure | null {
  const tryMatch = (): number[] | null => {
    const point = body.randomPoint();
    const moved = move(point, motion);
    return camera.sees(moved) ? [...camera.project(point), ...camera.project(moved)] : null;
  };
  const rows = Array.from({ length: PROBES }, tryMatch).filter((row) => row !== null);
  if (rows.length < MIN_VISIBLE_SHARE * PROBES) return null;
  const probes = pointsFromRows(rows, 4);
  const fitted = fitModel(model, probes, [...rows.keys()]);
  const draw = (): number[] => tryMatch() ?? draw();
  return fitted && { draw, probes, parameters: fitted.parameters };
}
