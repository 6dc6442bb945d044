import { expect, it } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { curatedDocument, expectClose, open, photo, write } from "../core/formats/samples.ts";
import { workspace } from "./programs.ts";

const document = curatedDocument();
const photos = [photo("façade.png"), photo("b.png")] as const;

async function exported(name: string, to: string) {
  const pictures = photos.map(async (each) => ({
    name: each.path,
    bytes: await encodeImage(await each.decode(), "png"),
  }));
  return workspace([
    ...(await write(name, document, { to, photos })).files,
    ...(await Promise.all(pictures)),
  ]);
}

it("COLMAP imports and verifies our matches, and we read its database", async () => {
  const folder = await exported("matches.txt", "colmap");
  const colmap = (line: string) =>
    folder.run("colmap", ...line.split(" "), "--database_path", "colmap.db");
  colmap("feature_importer --image_path . --import_path .");
  colmap(
    "matches_importer --match_list_path matches.txt --match_type raw --SiftMatching.use_gpu 0",
  );
  const verified = folder.python(
    "import sqlite3",
    "sqlite3.connect('colmap.db').execute('SELECT rows FROM two_view_geometries').fetchone()[0]",
  );
  expect(verified).toBeGreaterThanOrEqual(20);

  // COLMAP numbers images by name, so ours come back in the other order, and as 32-bit numbers.
  const { document: read, photoSources } = await open(folder.read("colmap.db"));
  expect(photoSources).toMatchObject([{ path: "b.png" }, { path: "façade.png" }]);
  const swapped = pointsToRows(document.points).flatMap(([a, b, c, d]) => [c, d, a, b]);
  expectClose(read.points.coordinates, swapped, 1e-5);
});

it("Hugin accepts our project, and we read what it saves", async () => {
  const folder = await exported("x.pto", "pto");
  const report = folder.run("checkpto", "x.pto");
  expect(report).toMatch(/^2 images$.*^45 control points$/ms);
  expect(report).toContain("All images are connected");
  folder.run("autooptimiser", "-n", "-o", "again.pto", "x.pto");
  const { document: read, photoSources } = await open(folder.read("again.pto"));
  expect(photoSources).toMatchObject([{ path: "façade.png" }, { path: "b.png" }]);
  expectClose(read.points.coordinates, document.points.coordinates);
});
