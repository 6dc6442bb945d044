import { Random } from "../../core/random.ts";
import { objectMotion, randomSolid } from "./bodies.ts";
import {
  drawRows,
  type LabelledPoints,
  outlierCount,
} from "../../scripts/demos/points/labelled-points.ts";
import { Camera, move } from "./space.ts";

export interface TrackSceneOptions {
  /** The number of tracks on each object. */
  readonly sizes: readonly number[];
  readonly frames?: number;
  /** The standard deviation of each coordinate, in pixels. */
  readonly noise?: number;
  /** The share of all tracks that wander at random. */
  readonly outlierShare?: number;
  readonly seed?: number;
}

/** The standard deviation of a wandering track's step from frame to frame, in pixels. */
const WANDER = 5;

/** Tracks of rigid objects that each turn and move by themselves before a 640 × 480 camera. */
export function generateTracks(options: TrackSceneOptions): LabelledPoints {
  const { sizes, frames = 20, noise = 0.5, outlierShare = 0, seed = 0 } = options;
  const random = new Random(seed);
  const camera = new Camera({ width: 640, height: 480 });
  const times = Array.from({ length: frames }, (_, frame) => frame / (frames - 1));

  const structures = camera.cells(sizes.length, random).map((cell, index) => {
    const body = randomSolid(camera, cell, random);
    // A second, swaying motion bends the tracks: steady ones would all be nearly straight.
    const [drift, sway] = [objectMotion(body, random), objectMotion(body, random)];
    const draw = (): number[] => {
      const point = body.randomPoint();
      return times.flatMap((time) =>
        camera.project(move(move(point, sway, Math.sin(Math.PI * time) / 2), drift, time)),
      );
    };
    return { size: sizes[index], draw };
  });

  const wander = (): number[] => {
    let pixel: number[] = camera.randomPixel(random);
    return times.flatMap(() => (pixel = pixel.map((value) => value + WANDER * random.normal())));
  };
  const outliers = { size: outlierCount(sizes, outlierShare), draw: wander };
  return drawRows({ structures, outliers }, 2 * frames, { noise }, random);
}
