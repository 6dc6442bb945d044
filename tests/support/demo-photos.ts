import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { renderPair } from "../../scripts/demos/photos/render-pair.ts";
import { encodeImage } from "../../host/images/encode.ts";

/** Writes the street corner as `a.jpg` and `b.jpg`, and gives their paths. */
export async function writeCornerPhotos(folder: string) {
  const { images } = renderPair("corner");
  const paths = ["a.jpg", "b.jpg"].map((name) => join(folder, name));
  for (const view of [0, 1]) await writeFile(paths[view], await encodeImage(images[view], "jpeg"));
  return paths;
}
