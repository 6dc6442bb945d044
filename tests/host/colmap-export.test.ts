import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import initSqlJs from "sql.js";
import { expect, test } from "vitest";
import { PAIR_BASE } from "../../core/formats/colmap/format.ts";
import { Pair } from "../../host/library/index.ts";
import { FolderScanner } from "../../host/storage/folders/folder-scanner.ts";
import { imageFolderOf } from "../../host/storage/photos/photo-paths.ts";
import { runCli } from "../support/run-cli.ts";
import { PHOTOS, photoSeries, POINT_COUNT, projections, STORED } from "./fixtures/photo-series.ts";
import { testHost } from "./fixtures/test-host.ts";

async function databaseAt(path: string) {
  const database = new (await initSqlJs()).Database(readFileSync(path));
  const select = (sql: string) => database.exec(`SELECT ${sql}`)[0].values;
  const bufferOf = (blob) => Uint8Array.from(blob).buffer;
  const keypoints = select("data FROM keypoints").map(([data]) => new Float32Array(bufferOf(data)));
  /** The positions of each verified match, by the two image ids. */
  const verified = select("pair_id, data FROM two_view_geometries").map(([id, data]) => {
    const ids = [Math.floor(Number(id) / PAIR_BASE), Number(id) % PAIR_BASE];
    const positions = [...new Uint32Array(bufferOf(data))].flatMap((index, at) => [
      ...keypoints[ids[at % 2] - 1].subarray(2 * index, 2 * index + 2),
    ]);
    return { ids, positions };
  });
  return { database, select, verified };
}

test("a folder becomes one database of stored pixels, with each keypoint once", async () => {
  const at = await photoSeries();
  const { status, stdout } = await runCli(["convert", "pairs", "all.db"], at());
  expect({ status, stdout }).toEqual({
    status: 0,
    stdout: "Wrote all.db, with 4 pairs\nCOLMAP's --image_path is images\n",
  });
  const { select, verified } = await databaseAt(at("all.db"));
  expect(
    select("name, width, height, rows FROM images NATURAL JOIN cameras NATURAL JOIN keypoints"),
  ).toEqual(PHOTOS.map(({ name }) => [name, STORED.width, STORED.height, POINT_COUNT]));
  expect(verified.map(({ ids }) => ids.join("-"))).toEqual(["1-2", "1-3", "2-3", "3-4"]);
  for (const { ids, positions } of verified) {
    const [first, second] = ids.map((id) => projections(id - 1));
    const expected = first.flatMap((point, row) => [...point, ...second[row]]);
    expect(positions).toEqual(expected.map((value) => expect.closeTo(value + 0.5, 3)));
  }
});

test("a batch writes one database, in a folder that is not searched for pairs", async () => {
  const at = await photoSeries();
  const flags = ["-o", "out", "--to", "colmap-db", "--jobs", "1"];
  expect(await runCli(["batch", "pairs", ...flags], at())).toMatchObject({ status: 0 });
  expect((await databaseAt(at("out/colmap/database.db"))).verified).toHaveLength(4);
  expect((await new FolderScanner().scan(at("out"), async () => true)).pairs).toHaveLength(4);
});

test("the window writes the same, and keeps a database that another program has changed", async () => {
  const at = await photoSeries();
  const api = testHost();
  const [folder, target] = await api.host.choose([at("pairs"), at("tables")]);
  const path = at("tables/database.db");
  const exportAll = (more = {}) =>
    api.job("exportFolder", { folder: folder.id, format: "colmap-db", target: target.id, ...more });
  expect(await exportAll()).toMatchObject({ names: ["database.db"], failures: [] });

  const options = { outliers: true, withPhotos: true };
  expect(await exportAll({ options, overwrite: true })).toMatchObject({ backups: [] });
  expect(PHOTOS.filter(({ name }) => !existsSync(at("tables/images", name)))).toEqual([]);
  const { database, select } = await databaseAt(path);
  expect(select("DISTINCT rows FROM matches")).toEqual([[POINT_COUNT + 1]]);
  expect(select("DISTINCT rows FROM two_view_geometries")).toEqual([[POINT_COUNT]]);

  writeFileSync(path, database.run("UPDATE cameras SET model = 0").export());
  expect(await exportAll()).toMatchObject({ obstacles: [{ name: "database.db" }] });
  writeFileSync(`${path}-wal`, "changes");
  await expect(exportAll({ overwrite: true })).rejects.toThrow("database.db-wal");
  writeFileSync(`${path}-wal`, "");
  expect(await exportAll({ overwrite: true })).toMatchObject({ backups: ["database.db.bak"] });
});

test.each([
  ["02", "north/0007.jpg south/0007.jpg"],
  ["01", "north/0007.jpg north/0008.jpg"],
])("the match list of pair %s names %s, and the keypoints follow", async (name, names) => {
  const at = await photoSeries();
  const pair = await Pair.read(at(`pairs/${name}.pairfit`));
  for (const outliers of [true, false]) {
    const { paths } = await pair.write(at("tables/m.txt"), { to: "colmap", outliers });
    expect(paths.slice(1)).toEqual(names.split(" ").map((image) => at("tables", `${image}.txt`)));
  }
  expect(readFileSync(at("tables/m.txt"), "utf8").split("\n")[0]).toBe(names);
});

test("photos keep the names that the database of their matches gave them", () => {
  const photos = ["a.jpg", "b.jpg"].map((name) => ({
    path: resolve("/set/photos/day/cam", name),
    sourceName: `day/cam/${name}`,
  }));
  expect(imageFolderOf(photos)).toBe(resolve("/set/photos"));
  expect(imageFolderOf(photos.map(({ path }) => ({ path })))).toBe(resolve("/set/photos/day/cam"));
});
