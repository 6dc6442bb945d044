import type { ModelName } from "../geometry/model-name.ts";
import type { Image } from "../image.ts";
import type { PhotoSceneName } from "./photos/render-pair.ts";
import { generateCircles, generateLines } from "./points/generate-shapes.ts";
import type { LabelledPoints } from "./points/labelled-points.ts";

/** Sharp in half of a HiDPI window, and still quick to render and to match. */
const PHOTO_WIDTH = 1200;

type DemoContents =
  | {
      readonly kind: "photos";
      readonly images: readonly [Image, Image];
      readonly focal: readonly [number, number];
    }
  | ({ readonly kind: "points" } & LabelledPoints);

/** A scene that is generated on the spot, so it needs neither a network nor a file. */
export interface DemoScene {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** What to look at once it is open. */
  readonly guide: string;
  /** What the window opens it with, if not the user's own view. */
  readonly shows?: "masks" | "space";
  readonly model: ModelName;
  /** Photos of the full width take about a second to render: call this in a worker. */
  create(photoWidth?: number): Promise<DemoContents>;
}

const OUTLIERS_ON_SHAPES =
  "The error beside the tabs counts labels that differ from how the points were drawn. Most are outliers " +
  "that fell on a shape by chance, which no method can tell from its own points. Review has the counts.";

export const DEMOS: readonly DemoScene[] = [
  photoDemo("corner", {
    title: "Street corner",
    description: "Four walls and the ground, seen from two places.",
    guide:
      "Each colour is one plane. Click a plane and press W: the first photo is laid over the " +
      "second, and only that plane lines up.",
    model: "homography",
  }),
  photoDemo("table", {
    title: "Kitchen table",
    description: "Four objects that were moved between the photos.",
    guide:
      "The camera moved, and so did each object. The room is one motion, and each object another. " +
      "Press Q to review the labels that are most in doubt.",
    model: "fundamental",
  }),
  photoDemo("tram", {
    title: "Passing tram",
    description: "A camera pans after a moving object.",
    guide:
      "The camera follows the tram, so it is the street that slides. Both are marked as undetermined: a " +
      "camera that only turns shows no depth, and nor does the tram's flat side. They are told apart all the same.",
    model: "fundamental",
  }),
  photoDemo("crates", {
    title: "Painted crates",
    description: "Masks: a label for every pixel.",
    guide:
      "Each face has a mask. The paving beside a crate has none where the other photo cannot see it. " +
      "Shift+B paints a correction, and Shift+K brings back the matches.",
    model: "homography",
    shows: "masks",
  }),
  photoDemo("square", {
    title: "Corner in 3D",
    description: "The camera's motion, and a view in depth.",
    guide:
      "Nothing moved but the camera, and its focal length is known, so each match is a point in space. " +
      "Drag the 3D view to see that the walls meet at right angles.",
    model: "fundamental",
    shows: "space",
  }),
  {
    id: "lines",
    title: "Five lines",
    description: "Crossing lines among 400 outliers, as in the HF paper.",
    guide: `Press X to see how the five lines were found. ${OUTLIERS_ON_SHAPES}`,
    model: "line",
    create: async () => ({ kind: "points", ...generateLines({ count: 5 }) }),
  },
  {
    id: "circles",
    title: "Four circles",
    description: "Overlapping circles among 400 outliers.",
    guide: `The same method finds circles, without being told how many. ${OUTLIERS_ON_SHAPES}`,
    model: "circle",
    create: async () => ({ kind: "points", ...generateCircles({ count: 4 }) }),
  },
];

function photoDemo(id: PhotoSceneName, words: Omit<DemoScene, "id" | "create">): DemoScene {
  async function create(width = PHOTO_WIDTH): Promise<DemoContents> {
    const { renderPair } = await import("./photos/render-pair.ts");
    const { images, focal } = renderPair(id, { width });
    return { kind: "photos", images, focal };
  }
  return { id, ...words, create };
}
