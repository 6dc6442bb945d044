/** Renders the demos into `dist/demos`, each with its card for the first screen. */
import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { build } from "rolldown";
import { structuresOf } from "../../core/formats/labels.ts";
import type { Image } from "../../core/image.ts";
import { pointsToRows } from "../../core/points.ts";
import { type DemoShapes, shapeDemo } from "../../core/synthetic/shape-demo.ts";
import { BUILT_FOLDER } from "../../host/built-folder.ts";
import { type DemoData, demoPaths, DEMOS } from "../../host/demos.ts";
import { decodePhoto } from "../../host/images/decode.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { fromPixels } from "../../host/images/source.ts";
import { withVips } from "../../host/images/vips.ts";
import { renderThumbnail } from "../../host/storage/render-export.ts";
import { loadDemo } from "../../host/storage/load-demo.ts";
import { type PhotoSceneName, renderClip, renderPair } from "./photos/render-pair.ts";

/** Pixels. Sharp in half of a HiDPI window, and still quick to match. */
const PHOTO_WIDTH = 1200;

/** Small, so that a clip is quick to render and to fit. */
const FRAME_SIZE = { width: 640, height: 400 };

/** Pixels. The longest side of a card: sharp on a HiDPI screen. */
const CARD_SIDE = 480;

const FOLDER = dirname(demoPaths(BUILT_FOLDER, DEMOS[0].id).data);

/** The photos take most of a build's time, so they are kept until the code that makes them changes. */
const STAMP = join(FOLDER, "photos.sha256");

const photoIds = DEMOS.filter(({ shapes }) => !shapes).map(({ id }) => id) as PhotoSceneName[];
// The bundle holds all the code that decides the pixels.
const input = join(import.meta.dirname, "photos/render-pair.ts");
const [{ code }] = (await build({ input, write: false })).output;
const digest = createHash("sha256")
  .update(
    code +
      JSON.stringify(DEMOS.map(({ id, frames }) => [id, frames])) +
      (await readFile(import.meta.filename, "utf8")),
  )
  .digest("hex");

if (!existsSync(STAMP) || (await readFile(STAMP, "utf8")) !== digest) {
  await rm(FOLDER, { recursive: true, force: true });
  await mkdir(FOLDER, { recursive: true });
  for (const id of photoIds) {
    const frames = DEMOS.find((demo) => demo.id === id)?.frames;
    await (frames ? writeFrames(id, frames) : writePhotos(id));
  }
  await writeFile(STAMP, digest);
}
for (const { id, shapes } of DEMOS) if (shapes) await writePoints(id, shapes);

async function writePhotos(id: PhotoSceneName): Promise<void> {
  const { images, focal } = renderPair(id, { width: PHOTO_WIDTH });
  const paths = demoPaths(BUILT_FOLDER, id);
  const files = await Promise.all(images.map(encodeLossless));
  await Promise.all(files.map((bytes, view) => writeFile(paths.photos[view], bytes)));
  await writeFile(paths.data, JSON.stringify({ focal } satisfies DemoData));
  await writeCard(id, files[0]);
}

async function writeFrames(id: PhotoSceneName, count: number): Promise<void> {
  const folder = demoPaths(BUILT_FOLDER, id).frames;
  await mkdir(folder);
  for (const [index, image] of renderClip(id, count, FRAME_SIZE).entries()) {
    const bytes = await encodeImage(image, "jpeg");
    await writeFile(join(folder, `${String(index + 1).padStart(5, "0")}.jpg`), bytes);
    if (index === 0) await writeCard(id, bytes);
  }
}

/** The card is a figure of the points with their true labels. */
async function writePoints(id: string, shapes: DemoShapes): Promise<void> {
  const { points, labels } = shapeDemo(shapes);
  const data: DemoData = { rows: pointsToRows(points), labels: [...labels] };
  await writeFile(demoPaths(BUILT_FOLDER, id).data, JSON.stringify(data));
  const demo = await loadDemo({ builtFolder: BUILT_FOLDER, id });
  const structures = structuresOf(labels, [], () => null);
  const pair = { ...demo, document: { ...demo.document, labels, structures } };
  await writeCard(id, (await renderThumbnail({ pair, longestSide: CARD_SIDE })).bytes);
}

async function writeCard(id: string, bytes: Uint8Array): Promise<void> {
  const { image } = await decodePhoto({ name: id, bytes }, { longestSide: CARD_SIDE });
  await writeFile(demoPaths(BUILT_FOLDER, id).card, await encodeImage(image, "jpeg"));
}

/** Lossless, since any change of the pixels changes the matches. It is a third smaller than our PNG. */
function encodeLossless(image: Image): Promise<Uint8Array> {
  return withVips((vips) =>
    fromPixels(vips, image.pixels, image).webpsaveBuffer({
      lossless: true,
      effort: 2,
      Q: 25,
      keep: "none",
    }),
  );
}
