/** Data that lie in several files or come before their photos, as the front ends load them. */
import { expect, test } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { record, undo } from "../../core/project/history.ts";
import { serialiseProject } from "../../core/formats/project/project-file.ts";
import { findBatchItems } from "../../host/cli/batch-items.ts";
import { sourceAt, sourceOf } from "../../host/storage/files/disk.ts";
import { FolderScanner } from "../../host/storage/folders/folder-scanner.ts";
import { loadOnePair, sortFiles } from "../../host/storage/load-pair.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { fixture, SAMPLE, textFile } from "../core/formats/samples.ts";
import { exifBlock, jpegWithExif } from "./fixtures/exif.ts";
import { folderWith } from "./fixtures/files.ts";

const MODEL = {
  "cameras.txt": "1 SIMPLE_PINHOLE 64 48 70 32 24\n",
  "images.txt": [1, 2, 3].map((id) => `${id} 1 0 0 0 0 0 0 1 ${id}.jpg\n${id}.5 0.5 7\n`).join(""),
  "points3D.txt": "7 0 0 1 0 0 0 0.5 1 0 2 0 3 0\n",
};

const workspace = () =>
  folderWith({
    ...Object.fromEntries(Object.entries(MODEL).map(([name, text]) => [`sparse/0/${name}`, text])),
    "hloc/feats-disk.h5": fixture("features.h5").bytes,
    "hloc/feats-other.h5": fixture("features.h5").bytes,
    "hloc/feats-disk_matches_pairs.h5": fixture("matches.h5").bytes,
  });

const load = async (sources, pair?: string) =>
  loadOnePair(runHere, await sortFiles(sources), { options: { pair } });
const rowsOf = async (sources, pair?: string) =>
  pointsToRows((await load(sources, pair)).document.points);

test("a COLMAP model opens from its folder, a file of it, or its files dropped together", async () => {
  const at = workspace();
  const dropped = Object.entries(MODEL).map(([name, text]) => sourceOf(textFile(text, name)));
  const named = ["sparse", "sparse/0", "sparse/0/points3D.txt"].map((path) => [sourceAt(at(path))]);
  for (const sources of [...named, dropped]) {
    const { document } = await load(sources, "1-3");
    expect([pointsToRows(document.points), document.focal]).toEqual([[[1, 0, 3, 0]], [70, 70]]);
  }
  const { items } = await findBatchItems(runHere, {
    input: at("sparse"),
    output: at("out"),
    options: {},
  });
  expect(items.map(({ pair }) => pair)).toEqual(["1-2", "1-3", "2-3"]);
});

test("a folder lists a model once, and hloc's matches with their own features", async () => {
  const at = workspace();
  const { pairs } = await new FolderScanner().scan(at(), async () => true);
  expect(pairs.map(({ title, files }) => [title, ...files])).toEqual([
    [
      "hloc/feats-disk_matches_pairs",
      at("hloc/feats-disk_matches_pairs.h5"),
      at("hloc/feats-disk.h5"),
    ],
    ["sparse/0", at("sparse/0/images.txt")],
  ]);
  expect(await rowsOf(pairs[0].files.toReversed().map(sourceAt), "1-2")).toEqual(SAMPLE.rows);
});

test("photos that come after the matches turn them, in either order, as a step of the history", async () => {
  const { bytes } = fixture("ramps-progressive.jpg", "photos");
  const photos = [6, 8].map((orientation) =>
    sourceOf({
      name: `${orientation}.jpg`,
      bytes: jpegWithExif(bytes, exifBlock({}, orientation)),
    }),
  );
  const script = `i n"x/${photos[0].name}"\ni n"x/${photos[1].name}"\nc n0 N1 x1 y2 X3 Y5 t0`;
  const panorama = sourceOf(textFile(script, "p.pto"));
  const turned = [[19, 1, 5, 33]];
  expect(await rowsOf([panorama, ...photos])).toEqual(turned);
  const bare = await load([panorama]);

  const { document, history } = record(
    bare,
    { description: "Note" },
    { ...bare.document, note: "kept" },
  );
  const project = sourceOf({ name: "p.pairfit", bytes: serialiseProject(document, history) });
  for (const order of [photos, photos.toReversed()]) {
    const later = await load([project, ...order]);
    expect(pointsToRows(later.document.points)).toEqual(turned);
    expect(undo(undo(later)).document).toEqual(bare.document);
  }
});
