/** Files that an export writes although the user did not name them. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const [first, second] = photoPair();
const PAIR = { "in/p.csv": table(), "in/p1.pgm": first, "in/p2.pgm": second };
const textAt = (path) => readFileSync(path, "utf8");

test("the command line replaces a keypoint file only with --overwrite", async () => {
  const at = folderWith({ ...PAIR, "out/p2.pgm.txt": "mine" });
  const convert = (...flags) =>
    runCli(["convert", "in/p.csv", "out/m.txt", "--to", "colmap", ...flags], at());
  expect(await convert()).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/p2\.pgm\.txt.*--overwrite/),
  });
  expect(readdirSync(at("out"))).toEqual(["p2.pgm.txt"]);
  expect(textAt(at("out/p2.pgm.txt"))).toBe("mine");
  await convert("--overwrite");
  expect(textAt(at("out/p2.pgm.txt"))).toMatch(/^100 128/);
});

test("a batch leaves a summary.csv that is not its own", async () => {
  const at = folderWith({ ...PAIR, "out/summary.csv": "mine" });
  expect(await runCli(["batch", "in", "-o", "out"], at())).toMatchObject({ status: 1 });
  expect(textAt(at("out/summary.csv"))).toBe("mine");
});

test("the window is told what is in the way, of one pair and of a folder", async () => {
  const at = folderWith({ ...PAIR, "out/p1.pgm.txt": "mine", "out/p.csv": "mine" });
  const api = testHost();
  const { id: pair, document } = await api.openPaths(at("in/p.csv"));
  const [folder, out] = await api.host.choose([at("in"), at("out")]);
  const target = (await api.host.chooseTarget(at("out/m.txt"))).id;
  const exports = {
    "p1.pgm.txt": (overwrite?) =>
      api.call("export", { pair, document, format: "colmap", target, overwrite }),
    "p.csv": (overwrite?) =>
      api.call("exportFolder", { folder: folder.id, format: "csv", target: out.id, overwrite }),
  };
  for (const [name, send] of Object.entries(exports)) {
    expect(await send(false)).toMatchObject({ names: [], inTheWay: [name] });
    expect(textAt(at("out", name))).toBe("mine");
    expect((await send(true)).names).toContain(name);
    // The same bytes again replace nothing.
    expect((await send(false)).failures).toEqual([]);
  }
});

test("a caller that sends no `overwrite` replaces main files, and no companion", async () => {
  const mine = { "out/p.csv": "mine", "out/m.csv": "mine", "out/p1.pgm.txt": "mine" };
  const at = folderWith({ ...PAIR, ...mine });
  const api = testHost();
  const { id: pair, document } = await api.openPaths(at("in/p.csv"));
  const [folder, out] = await api.host.choose([at("in"), at("out")]);
  const exportTo = async (name, format) => {
    const target = (await api.host.chooseTarget(at("out", name))).id;
    return api.call("export", { pair, document, format, target });
  };
  await api.call("exportFolder", { folder: folder.id, format: "csv", target: out.id });
  await exportTo("m.csv", "csv");
  for (const name of ["p.csv", "m.csv"]) expect(textAt(at("out", name))).toMatch(/^x1,/);
  expect(await exportTo("m.txt", "colmap")).toMatchObject({ inTheWay: ["p1.pgm.txt"] });
});

test("a dropped photo takes a free name, even if both of its usual ones are taken", async () => {
  const at = folderWith({ "p1.pgm": "mine" });
  const api = testHost();
  const pair = await api.openPair(
    await api.upload("p1.pgm", first),
    await api.upload("p2.pgm", second),
  );
  const taken = at(`p1-${pair.document.photos[0]!.sha256.slice(0, 8)}.pgm`);
  writeFileSync(taken, "mine");
  await api.saveAs(pair, at("p.pairfit"));
  expect([textAt(at("p1.pgm")), textAt(taken)]).toEqual(["mine", "mine"]);
  expect((await api.openPaths(at("p.pairfit"))).photoProblems).toEqual([]);
});
