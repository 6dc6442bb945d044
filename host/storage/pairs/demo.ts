import { blankDocument } from "../../../core/project/document.ts";
import { structuresOf } from "../../../core/formats/labels.ts";
import { DEMOS } from "../../../core/scenes/demos.ts";
import { photoOfImage } from "../photos/photo-file.ts";
import { forBoth, type LoadedPair, pairOf, pairOfPhotos } from "./pair.ts";

/** A demo opens unlabelled, to be matched and fitted like anything else. */
export async function loadDemo(id: string): Promise<LoadedPair> {
  return createDemo(id);
}

async function createDemo(id: string, photoWidth?: number): Promise<LoadedPair> {
  const demo = DEMOS.find((one) => one.id === id);
  if (!demo) throw new RangeError(`There is no demo called ${id}`);
  const { title, model } = demo;
  const contents = await demo.create(photoWidth);
  if (contents.kind === "points") {
    return pairOf(title, { ...blankDocument(contents.points, model), reference: contents.labels });
  }
  const photos = forBoth((view) => photoOfImage(`${id}${view + 1}`, contents.images[view]));
  const pair = pairOfPhotos(await Promise.all(photos), model);
  return { ...pair, title, document: { ...pair.document, focal: contents.focal } };
}

/** A demo for its picture alone, with its true labels on show. */
export async function previewDemo(input: { id: string; width: number }): Promise<LoadedPair> {
  const pair = await createDemo(input.id, input.width);
  const labels = pair.document.reference ?? pair.document.labels;
  const structures = structuresOf(labels, [], () => null);
  return { ...pair, document: { ...pair.document, labels, structures } };
}
