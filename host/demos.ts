/** The demos of the first screen. The build renders them (scripts/demos), and the app opens the files. */
import { join } from "node:path";
import type { ModelName } from "../core/geometry/model-name.ts";
import type { DemoShapes } from "../core/synthetic/shape-demo.ts";

export interface DemoScene {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** What to look at once it is open. */
  readonly guide: string;
  /** What the window opens it with, if not the user's own view. */
  readonly shows?: "masks" | "space";
  readonly model: ModelName;
  /** Of a clip: how many it has. */
  readonly frames?: number;
  /** For a demo of points: what they are drawn from. */
  readonly shapes?: DemoShapes;
}

/** A demo's JSON file: the focal lengths of its two photos, or its points and their true labels. */
export type DemoData =
  | { readonly focal: readonly [number, number] }
  | { readonly rows: readonly number[][]; readonly labels: readonly number[] };

const OUTLIERS_ON_SHAPES =
  "The error beside the tabs counts labels that differ from how the points were drawn. Most are outliers " +
  "that fell on a shape by chance, which no method can tell from its own points. Review has the counts.";

export const DEMOS: readonly DemoScene[] = [
  {
    id: "corner",
    title: "Street corner",
    description: "Four walls and the ground, seen from two places.",
    guide:
      "Each colour is one plane. Click a plane and press W: the first photo is laid over the " +
      "second, and only that plane lines up.",
    model: "homography",
  },
  {
    id: "table",
    title: "Kitchen table",
    description: "Four objects that were moved between the photos.",
    guide:
      "The camera moved, and so did each object. The room is one motion, and each object another. " +
      "Press Q to review the labels that are most in doubt.",
    model: "fundamental",
  },
  {
    id: "tram",
    title: "Passing tram",
    description: "A camera pans after a moving object.",
    guide:
      "The camera follows the tram, so it is the street that slides. The street is the background " +
      "all the same. Click it to read why a camera that only rotates determines no F.",
    model: "fundamental",
  },
  {
    id: "sweeper",
    title: "Robot sweeper",
    description: "A small, plain thing that keypoints miss.",
    guide:
      "SIFT finds too little on the robot, so its matches come from optical flow. The yard is the " +
      "background, and is not tinted. Press T to see where each match came from.",
    model: "fundamental",
  },
  {
    id: "yard",
    title: "Busy yard",
    description: "A clip: two things followed through 16 frames.",
    guide:
      "Each thing keeps its colour throughout. Space plays, and A and D step. " +
      "Paint a correction in any frame, and it is carried to the others.",
    model: "fundamental",
    frames: 16,
  },
  {
    id: "crates",
    title: "Painted crates",
    description: "Masks: a label for every pixel.",
    guide:
      "Each face has a mask. The paving beside a crate has none where the other photo cannot see it. " +
      "Shift+B paints a correction, and Shift+K brings back the matches.",
    model: "homography",
    shows: "masks",
  },
  {
    id: "square",
    title: "Corner in 3D",
    description: "The camera's motion, and a view in depth.",
    guide:
      "Nothing moved but the camera, and its focal length is known, so each match is a point in space. " +
      "Drag the 3D view to see that the walls meet at right angles.",
    model: "fundamental",
    shows: "space",
  },
  {
    id: "lines",
    title: "Five lines",
    description: "Crossing lines among 400 outliers, as in the HF paper.",
    guide: `Press X to see how the five lines were found, and to vary the noise and the outliers. ${OUTLIERS_ON_SHAPES}`,
    model: "line",
    shapes: { model: "line", count: 5 },
  },
  {
    id: "circles",
    title: "Four circles",
    description: "Overlapping circles among 400 outliers.",
    guide: `The same method finds circles, without being told how many. ${OUTLIERS_ON_SHAPES}`,
    model: "circle",
    shapes: { model: "circle", count: 4 },
  },
];

export function demoPaths(
  builtFolder: string,
  id: string,
): { data: string; photos: [string, string]; card: string; frames: string } {
  const stem = join(builtFolder, "demos", id);
  return {
    data: `${stem}.json`,
    photos: [`${stem}1.webp`, `${stem}2.webp`],
    card: `${stem}.jpg`,
    frames: stem,
  };
}
