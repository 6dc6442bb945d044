import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { Pair } from "../../host/library/index.ts";
import { curatedDocument, expectClose, open, photo, write } from "../core/formats/samples.ts";
import { FOCAL, PHOTOS, photoSeries, POINT_COUNT } from "../host/fixtures/photo-series.ts";
import { runCli } from "../support/run-cli.ts";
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

it("COLMAP imports every one of our matches, and we read its database", async () => {
  const folder = await exported("matches.txt", "colmap");
  const colmap = (line: string) =>
    folder.run("colmap", ...line.split(" "), "--database_path", "colmap.db");
  colmap("feature_importer --image_path . --import_path .");
  colmap("matches_importer --match_list_path matches.txt --match_type inliers");
  const verified = folder.python(
    "import sqlite3",
    "sqlite3.connect('colmap.db').execute('SELECT rows FROM two_view_geometries').fetchone()[0]",
  );
  expect(verified).toBe(document.points.count);

  // COLMAP numbers images by name, so ours come back in the other order, and as 32-bit numbers.
  const { document: read, photoSources } = await open(folder.read("colmap.db"));
  expect(photoSources).toMatchObject([{ path: "b.png" }, { path: "façade.png" }]);
  const swapped = pointsToRows(document.points).flatMap(([a, b, c, d]) => [c, d, a, b]);
  expectClose(read.points.coordinates, swapped, 1e-5);
});

const colmapIn = (folder: string) => (line: string) =>
  execFileSync("colmap", line.split(" "), {
    cwd: folder,
    stdio: "pipe",
    env: { ...process.env, QT_QPA_PLATFORM: "offscreen" },
  });

it("COLMAP imports photos from two folders, with one file name", async () => {
  const at = await photoSeries();
  await (await Pair.read(at("pairs/02.pairfit"))).write(at("tables/m.txt"), { to: "colmap" });
  const colmap = colmapIn(at());
  colmap("feature_importer --database_path new.db --image_path images --import_path tables");
  colmap(
    "matches_importer --database_path new.db --match_list_path tables/m.txt --match_type inliers",
  );
  const { document: read, photoSources } = await open({
    name: "new.db",
    bytes: readFileSync(at("new.db")),
  });
  expect(photoSources).toMatchObject([{ path: "north/0007.jpg" }, { path: "south/0007.jpg" }]);
  expect(read.points.count).toBe(POINT_COUNT + 1);
});

it("COLMAP's mapper reconstructs the database of a folder", async () => {
  const at = await photoSeries();
  expect(await runCli(["convert", "pairs", "all.db", "--focal", `${FOCAL}`], at())).toMatchObject({
    status: 0,
  });
  const colmap = colmapIn(at());
  colmap("mapper --database_path all.db --image_path images --output_path tables");
  colmap("model_converter --input_path tables/0 --output_path tables --output_type TXT");
  const points = readFileSync(at("tables/points3D.txt"), "utf8")
    .match(/^\d.*/gm)!
    .map((line) => line.trim().split(" "));
  expect(points).toHaveLength(POINT_COUNT);
  // After an id, a position and a colour come the reprojection error and the track.
  expect(Math.max(...points.map((cells) => Number(cells[7])))).toBeLessThan(0.01);
  expect(new Set(points.map((cells) => (cells.length - 8) / 2))).toEqual(new Set([PHOTOS.length]));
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
