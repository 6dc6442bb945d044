import type { ModelName } from "../geometry/model-name.ts";
import type { Image } from "../image.ts";
import type { PhotoSceneName } from "./photos/render-pair.ts";
import { generateCircles, generateLines } from "./points/generate-shapes.ts";
import type { LabelledPoints } from "./points/labelled-points.ts";

/** Sharp in half of a HiDPI window, and still quick to render and to match. */
const PHOTO_WIDTH = 1200;

type DemoContents =
  | { readonly kind: "photos"; readonly images: readonly [Image, Image] }
  | ({ readonly kind: "points" } & LabelledPoints);

/** A scene that is generated on the spot, so it needs neither a network nor a file. */
export interface DemoScene {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  readonly model: ModelName;
  /** Photos of the full width take about a second to render: call this in a worker. */
  create(photoWidth?: number): Promise<DemoContents>;
}

export const DEMOS: readonly DemoScene[] = [
  {
    id: "corner",
    title: "Street corner",
    description: "Four walls and the ground, seen from two places.",
    model: "homography",
    create: (width) => photos("corner", width),
  },
  {
    id: "table",
    title: "Kitchen table",
    description: "Four objects that were moved between the photos.",
    model: "fundamental",
    create: (width) => photos("table", width),
  },
  {
    id: "lines",
    title: "Five lines",
    description: "Crossing lines among 400 outliers, as in the HF paper.",
    model: "line",
    create: async () => ({ kind: "points", ...generateLines({ count: 5 }) }),
  },
  {
    id: "circles",
    title: "Four circles",
    description: "Overlapping circles among 400 outliers.",
    model: "circle",
    create: async () => ({ kind: "points", ...generateCircles({ count: 4 }) }),
  },
];

async function photos(scene: PhotoSceneName, width = PHOTO_WIDTH): Promise<DemoContents> {
  const { renderPair } = await import("./photos/render-pair.ts");
  return { kind: "photos", images: renderPair(scene, { width }).images };
}
