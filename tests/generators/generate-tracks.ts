import { pointSet, rowOf, type PointSet } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import { cameraWalk, objectMotion, randomSolid } from "./bodies.ts";
import {
  drawRows,
  type LabelledPoints,
  outlierCount,
} from "../../core/synthetic/labelled-points.ts";
import { Camera, DEGREE, move, SCENE_DEPTH, type RigidMotion, type Vector } from "./space.ts";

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

/** How tracks come to be hidden. Each gives one track's frames, true where it is seen. */
export const GAPS = {
  /** Half of the tracks are hidden for a run of up to 60% of the frames. */
  runs(frames: number, random: Random): boolean[] {
    const length = random.next() < 0.5 ? random.between(0.1, 0.6) * frames : 0;
    const start = random.between(0, frames - length);
    return Array.from({ length: frames }, (_, frame) => frame < start || frame >= start + length);
  },
  /** A third start late and a third end early, and miss up to 70% of the frames. */
  ends(frames: number, random: Random): boolean[] {
    const [kind, missed] = [random.below(3), random.between(0.1, 0.7) * frames];
    const [start, end] = [kind === 1 ? missed : 0, kind === 2 ? frames - missed : frames];
    return Array.from({ length: frames }, (_, frame) => frame >= start && frame < end);
  },
  /** No track lasts: each is seen for at most 30 to 60% of the frames. */
  turnover(frames: number, random: Random): boolean[] {
    const length = random.between(0.3, 0.6) * frames;
    const start = random.between(-length / 2, frames - length / 2);
    return Array.from({ length: frames }, (_, frame) => frame >= start && frame < start + length);
  },
};

/** The same tracks, hidden wherever `seenOf` says false. */
export function withGaps(tracks: PointSet, seenOf: (row: number) => readonly boolean[]): PointSet {
  const hidden = pointSet(tracks.coordinates.slice(), tracks.dimension);
  for (let row = 0; row < tracks.count; row++) {
    seenOf(row).forEach((isSeen, frame) => {
      if (!isSeen) rowOf(hidden, row).fill(NaN, 2 * frame, 2 * frame + 2);
    });
  }
  return hidden;
}

export interface ClipOptions {
  readonly background?: number;
  /** The number of tracks on each mover. Several cross the picture one after another. */
  readonly movers?: readonly number[];
  readonly frames?: number;
  readonly seed?: number;
}

/** The half width of a mover in pixels, and the fewest frames of a track that a tracker keeps. */
const MOVER_RADIUS = 70;
const SHORTEST_TRACK = 4;

/**
 * A walking camera's view of a still scene, label 1, and of movers that pass in front of it. A track
 * is hidden behind a mover and outside the picture.
 */
export function generateClip(options: ClipOptions = {}): LabelledPoints {
  const { background = 150, movers = [50], frames = 20, seed = 0 } = options;
  const random = new Random(seed);
  const camera = new Camera({ width: 640, height: 480 });
  const times = Array.from({ length: frames }, (_, frame) => frame / (frames - 1));
  const walk = { ...cameraWalk(random), angle: random.between(2, 6) * DEGREE };

  const paths = movers.map((_, index) => {
    const [centreX, centreY] = [320, random.between(170, 310)];
    const cell = { centreX, centreY, halfWidth: MOVER_RADIUS, halfHeight: MOVER_RADIUS };
    const body = randomSolid(camera, cell, random);
    const [turn, sway] = [objectMotion(body, random), objectMotion(body, random)];
    const reach = movers.length === 1 ? 0.5 : 1.2 * movers.length;
    const across = (random.next() < 0.5 ? -1 : 1) * reach * body.centre[2];
    const pass: RigidMotion = { ...turn, shift: [across, turn.shift[1], turn.shift[2]] };
    const middle = (index + 0.5) / movers.length;
    const at = (point: Vector, time: number): Vector =>
      move(move(point, sway, Math.sin(Math.PI * time) / 2), pass, time - middle);
    return { body, at };
  });
  const isCovered = (point: Vector, time: number): boolean =>
    paths.some(({ body, at }) => {
      const [[x, y], [u, v]] = [camera.project(point), camera.project(at(body.centre, time))];
      return Math.hypot(x - u, y - v) < MOVER_RADIUS;
    });
  /** Draws tracks until one lasts. `placesOf` gives null where a point is covered. */
  const lasting = (placesOf: () => (Vector | null)[]) => (): number[] => {
    for (;;) {
      const seen = placesOf().map((place) => (place && camera.sees(place) ? place : null));
      if (seen.filter(Boolean).length < SHORTEST_TRACK) continue;
      return seen.flatMap((place) => (place ? camera.project(place) : [NaN, NaN]));
    }
  };

  const still = lasting(() => {
    const [x, y] = [random.between(0, 640), random.between(120, 360)];
    const point = camera.pointAt(x, y, SCENE_DEPTH * random.between(1.3, 2.5));
    return times.map((time) => {
      const place = move(point, walk, time);
      return isCovered(place, time) ? null : place;
    });
  });
  const moving = paths.map(({ body, at }, index) => ({
    size: movers[index],
    draw: lasting(() => {
      const point = body.randomPoint();
      return times.map((time) => at(point, time));
    }),
  }));
  const structures = [{ size: background, draw: still }, ...moving];
  const outliers = { size: 0, draw: still };
  return drawRows({ structures, outliers }, 2 * frames, { noise: 0.5 }, random);
}
