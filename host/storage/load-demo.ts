import { readFile } from "node:fs/promises";
import { pointsFromRows } from "../../core/points.ts";
import { blankDocument } from "../../core/project/document.ts";
import { type DemoData, demoPaths, DEMOS } from "../demos.ts";
import { decodePhoto } from "../images/decode.ts";
import { readSource, sourceAt } from "./files/disk.ts";
import { photoOfImage } from "./photos/photo-file.ts";
import { forBoth, type LoadedPair, pairOf, pairOfPhotos } from "./pair.ts";

/** A demo opens unlabelled, to be matched and fitted like anything else. */
export async function loadDemo(input: { builtFolder: string; id: string }): Promise<LoadedPair> {
  const { builtFolder, id } = input;
  const demo = DEMOS.find((one) => one.id === id);
  if (!demo) throw new RangeError(`There is no demo called ${id}`);
  const { title, model } = demo;
  const paths = demoPaths(builtFolder, id);
  const data: DemoData = JSON.parse(await readFile(paths.data, "utf8"));
  if ("rows" in data) {
    const blank = blankDocument(pointsFromRows(data.rows, 2), model);
    return pairOf(title, { ...blank, reference: Int32Array.from(data.labels) });
  }
  // As PNGs in memory, the photos are saved beside a project, which so never points into the app.
  const photos = forBoth(async (view) => {
    const { image } = await decodePhoto(await readSource(sourceAt(paths.photos[view])));
    return photoOfImage(`${id}${view + 1}`, image);
  });
  const pair = pairOfPhotos(await Promise.all(photos), model);
  return { ...pair, title, document: { ...pair.document, focal: data.focal } };
}
