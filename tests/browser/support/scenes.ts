/** Generated scenes with exact labels, as documents and as the files that hold them. */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { blankDocument, type PairDocument } from "../../../core/project/document.ts";
import { refit } from "../../../core/project/refit.ts";
import { parseProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { pointsToRows, rowOf } from "../../../core/points.ts";
import { renderPair } from "../../../scripts/demos/photos/render-pair.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { encodeImage } from "../../../host/images/encode.ts";
import { runCli } from "../../support/run-cli.ts";

export function labelled({ points, labels }, model): PairDocument {
  return refit({ ...blankDocument(points, model), labels, labelSource: "file" }, labels);
}

export function relabelled(
  document: PairDocument,
  labelOf: (label: number, row: number) => number,
) {
  return labelled({ ...document, labels: document.labels.map(labelOf) }, document.model);
}

/** Three structures of 60, 45 and 30 matches, side by side in the first view, among outliers. */
export function matches(model, options = {}) {
  const sizes = [60, 45, 30];
  return labelled(
    generateMatches({ model, sizes, noise: 0.3, outlierShare: 0.15, ...options }),
    model,
  );
}

export const PLANES = matches("homography");

export const project = (document: PairDocument, name = "scene.pairfit") => ({
  name,
  bytes: serialiseProject(document),
});

export function table({ points, labels }, name = "scene.csv", hasLabels = true) {
  const header = ["x,y", "x1,y1,x2,y2"][points.dimension / 2 - 1] + (hasLabels ? ",label" : "");
  const lines = pointsToRows(points).map((row, i) =>
    (hasLabels ? [...row, labels[i]] : row).join(),
  );
  return { name, bytes: Buffer.from([header, ...lines].join("\n")) };
}

/** Two rendered photos of a street corner, and a project of their SIFT matches with true labels. */
export async function photoScene(folder: string) {
  const { images, trueLabel } = renderPair("corner", { width: 480 });
  const photos = await Promise.all(
    images.map(async (image, view) => ({
      name: `corner${view + 1}.png`,
      bytes: await encodeImage(image, "png"),
    })),
  );
  await mkdir(folder);
  for (const { name, bytes } of photos) await writeFile(join(folder, name), bytes);
  await runCli(["match", ...photos.map(({ name }) => name), "-o", "corner.pairfit"], folder);
  const matched = parseProject({
    name: "corner",
    bytes: await readFile(join(folder, "corner.pairfit")),
  });
  const labels = matched.labels.map((_, row) => trueLabel(...rowOf(matched.points, row)));
  const document = refit({ ...matched, labels, labelSource: "file" }, labels);
  return { photos, document, trueLabel, files: [project(document, "corner.pairfit"), ...photos] };
}
