import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { digestOf } from "../../host/storage/files/disk.ts";
import { filesMeantBy, literalPath, wayTo } from "../../host/storage/photos/photo-paths.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, photoPair, table, WIDTH } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const [first, second] = photoPair();
const pathsIn = (path) => JSON.parse(readFileSync(path, "utf8")).photos.map((photo) => photo.path);

test.each([
  ["photos/a.jpg", "set/photos/a.jpg"],
  ["..\\shared\\b.jpg", "shared/b.jpg"],
  ["C:\\Users\\Zoë\\old\\Photos\\A.JPG", "set/photos/a.jpg"],
  ["/home/someone/else/c.jpg", "set/c.jpg"],
  ["d.jpg", "set/images/d.jpg"],
])("the path %s leads to its photo", async (written, expected) => {
  const at = folderWith({
    "set/photos/a.jpg": "",
    "shared/b.jpg": "",
    "set/c.jpg": "",
    "set/images/d.jpg": "",
  });
  const { value } = await filesMeantBy(at("set"), written).next();
  expect(value.toLowerCase()).toBe(at(expected).toLowerCase());
});

test.skipIf(process.platform === "win32")(
  "a way up from a linked folder is the system's",
  async () => {
    const at = folderWith({ "home/photos/a.jpg": "", "disk/results/x": "" });
    symlinkSync(at("disk/results"), at("home/out"));
    symlinkSync(at("home"), at("disk/alias"));
    expect(await wayTo(at("home/out"), at("home/photos/a.jpg"))).toBe("../../home/photos/a.jpg");
    expect(await literalPath(at("home/out"), "../../home/photos/a.jpg")).toBe(
      at("home/photos/a.jpg"),
    );
    expect(await wayTo(at("disk/alias/photos"), at("disk/alias/b.jpg"))).toBe("../b.jpg");
  },
);

test("a project follows its photos through a move, a loss, a change and a relinking", async () => {
  const at = folderWith({
    "old/data/s.csv": table(),
    "old/data/s1.pgm": first,
    "old/data/s2.pgm": second,
  });
  const api = testHost();
  const imported = await api.openPaths(at("old/data/s.csv"));
  await api.saveAs(imported, at("old/p.pairfit"));
  expect(pathsIn(at("old/p.pairfit"))).toEqual(["data/s1.pgm", "data/s2.pgm"]);
  await api.call("close", { pair: imported.id });

  renameSync(at("old"), at("new"));
  const moved = await api.openPaths(at("new/p.pairfit"));
  expect(moved.photoProblems).toEqual([]);
  await api.call("close", { pair: moved.id });

  renameSync(at("new/data/s1.pgm"), at("renamed.pgm"));
  writeFileSync(at("new/data/s2.pgm"), first);
  const pair = await api.openPaths(at("new/p.pairfit"));
  expect(pair.photoProblems).toMatchObject([
    { view: 0, kind: "missing" },
    { view: 1, kind: "changed" },
  ]);
  expect(pair.document.labels).toEqual(imported.document.labels);

  const [found] = await api.host.choose([at("renamed.pgm")]);
  const photos = [await api.call("addPhoto", { file: found.id }), pair.document.photos[1]];
  await api.saveAs({ ...pair, document: { ...pair.document, photos } }, at("q.pairfit"));
  expect(pathsIn(at("q.pairfit"))).toEqual(["renamed.pgm", "new/data/s2.pgm"]);
});

test("dropped photos survive in a draft, and are written beside the project, over nothing", async () => {
  const at = folderWith({ "a.pgm": "not ours" });
  const api = testHost();
  const dropped = await api.openPair(
    await api.upload("a.pgm", first),
    await api.upload("b.pgm", second),
  );
  await api.save(dropped);

  const next = testHost({ dataFolder: api.dataFolder });
  const pair = await next.openPair((await next.call("start", {})).drafts[0]);
  await next.saveAs(pair, at("p.pairfit"));
  await next.save(pair);
  const paths = pathsIn(at("p.pairfit"));
  expect(paths).toEqual([expect.stringMatching(/^a-[0-9a-f]{8}\.pgm$/), "b.pgm"]);
  expect(paths.map((path) => readFileSync(at(path)))).toEqual([first, second]);
  expect(readFileSync(at("a.pgm"), "utf8")).toBe("not ours");
  expect(readdirSync(at())).toHaveLength(4);
});

test("a downloaded project can come with its photos, and a .mat gives its own back", async () => {
  const at = folderWith({ "s.csv": table(), "s1.pgm": first, "s2.pgm": second });
  const api = testHost();
  const pair = await api.openPaths(at("s.csv"));
  const download = async (format) => {
    const exported = await api.exportPair(pair, format, { options: { withPhotos: true } });
    return new Uint8Array(await (await api.send(exported.download!)).arrayBuffer());
  };
  expect(Object.keys(unzipSync(await download("pairfit")))).toEqual([
    "s.pairfit",
    "s1.pgm",
    "s2.pgm",
  ]);

  const unpacked = await api.openPair(await api.upload("m.mat", await download("mat")));
  expect(unpacked.document.photos).toMatchObject(Array(2).fill({ width: WIDTH, height: HEIGHT }));
  mkdirSync(at("out"));
  await api.saveAs(unpacked, at("out/m.pairfit"));
  expect(readdirSync(at("out")).sort()).toEqual(["m.pairfit", "m1.png", "m2.png"]);
});

test("a project cannot make the host hand out a file that is no image", async () => {
  const at = folderWith({ "s.csv": table(), "s1.pgm": first, "s2.pgm": second });
  const api = testHost();
  await api.saveAs(await api.openPaths(at("s.csv")), at("p.pairfit"));
  const project = JSON.parse(readFileSync(at("p.pairfit"), "utf8"));
  const sha256 = digestOf(readFileSync(at("s.csv")));
  project.photos[0] = { ...project.photos[0], path: "s.csv", sha256 };
  writeFileSync(at("p.pairfit"), JSON.stringify(project));

  const pair = await api.openPaths(at("p.pairfit"));
  expect(pair.photoProblems).toMatchObject([{ view: 0, kind: "missing" }]);
  expect((await api.send(`/api/photos/${sha256}`)).status).toBe(422);
  const { names } = await api.exportPair(pair, "pairfit", { options: { withPhotos: true } });
  expect(names).toEqual(["p.pairfit", "s2.pgm"]);
});
