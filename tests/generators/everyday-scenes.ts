import { Random } from "../../core/random.ts";
import { closePlanes } from "./everyday/close-planes.ts";
import type { Layout } from "./everyday/layout.ts";
import { matchLayout } from "./everyday/match-layout.ts";
import {
  fixedWithTwoMovers,
  handHeldWithMover,
  panWithSmallMover,
  panWithVehicle,
} from "./everyday/moving-layouts.ts";
import {
  courtyard,
  courtyardThroughLens,
  repeatedFacade,
  separatePlanes,
  wallThroughLens,
} from "./everyday/still-layouts.ts";
import type { LabelledPoints } from "../../core/synthetic/labelled-points.ts";

export interface EverydayScene {
  /** The model whose structures the labels name. */
  readonly model: "homography" | "fundamental";
  /** Matches in pixels, with exact labels. Label 1 is the background, or the only structure. */
  generate(seed: number): LabelledPoints;
  /** The geometry behind the matches of that seed. */
  layout(seed: number): Layout;
}

/** Scenes with what real photos have: occlusion, clumps, heavy-tailed noise and modest motions. */
export const EVERYDAY_SCENES = {
  "pan-with-vehicle": scene("fundamental", panWithVehicle),
  "pan-with-small-mover": scene("fundamental", panWithSmallMover),
  "fixed-with-two-movers": scene("fundamental", fixedWithTwoMovers),
  "hand-held-with-mover": scene("fundamental", handHeldWithMover),
  courtyard: scene("fundamental", courtyard),
  "separate-planes": scene("fundamental", separatePlanes),
  "repeated-facade": scene("fundamental", repeatedFacade),
  "courtyard-through-lens": scene("fundamental", courtyardThroughLens),
  "wall-through-lens": scene("homography", wallThroughLens),
  "close-planes-sparse": scene("homography", (random) => closePlanes(250, random)),
  "close-planes-dense": scene("homography", (random) => closePlanes(4000, random)),
} satisfies Record<string, EverydayScene>;

function scene(model: EverydayScene["model"], arrange: (random: Random) => Layout): EverydayScene {
  return {
    model,
    generate(seed) {
      const random = new Random(seed);
      return matchLayout(arrange(random), random);
    },
    layout: (seed) => arrange(new Random(seed)),
  };
}
