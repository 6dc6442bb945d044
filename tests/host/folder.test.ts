import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { deleteMatches } from "../../core/project/match-edits.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { fitLabels, keypointSource, matchPhotos } from "../../core/pipeline/pipeline.ts";
import { Lanes, rehearse } from "../../host/workers/lanes.ts";
import { workerScript } from "../../host/workers/pool.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

async function openFolder() {
  const [first, second] = photoPair();
  const at = folderWith({
    "set/a.csv": table(),
    "set/bad.csv": "x",
    "set/p1.pgm": first,
    "set/p2.pgm": second,
  });
  const api = testHost();
  const [{ id }] = await api.host.choose([at("set")]);
  const { folder } = await api.call("open", { files: [id] });
  return { at, api, folder };
}

test("an edit to a pair of a folder goes to a project there, which then stands for the pair", async () => {
  const { at, api, folder } = await openFolder();
  expect(folder.entries).toMatchObject(
    ["a", "bad", "p"].map((title) => ({ title, status: "new" })),
  );
  for (const entry of [folder.entries[0], folder.entries[2]]) {
    const state = await api.save(await api.openPair(entry), { status: "reviewed" });
    expect(state.file).toMatchObject({ name: `${entry.title}.pairfit`, place: at("set") });
    expect((await api.openPair(entry)).document.status).toBe("reviewed");
  }
  const { entries } = await api.call("listFolder", { folder: folder.id });
  expect(entries.map(({ id }) => id)).toEqual(folder.entries.map(({ id }) => id));
  // The photos were never matched, so there was nothing to review.
  expect(entries.map(({ status }) => status)).toEqual(["reviewed", "new", "new"]);
  const thumbnail = await api.send(`/api/thumbnails/${entries[2].id}`);
  expect(thumbnail.headers.get("Content-Type")).toBe("image/png");
});

test("a pair counts as edited, even by an edit that leaves no lock", async () => {
  const { api, folder } = await openFolder();
  const pair = await api.openPair(folder.entries[0]);
  await api.save(pair, deleteMatches(pair.document, Int32Array.of(0)));
  const { entries } = await api.call("listFolder", { folder: folder.id });
  const summaries = await Promise.all(
    entries.map(({ id }) => api.call("summariseEntry", { entry: id })),
  );
  expect(summaries.map(({ isEdited }) => isEdited)).toEqual([true, false, false]);
});

test("exporting all goes on past bad pairs, and never writes over an imported file", async () => {
  const { at, api, folder } = await openFolder();
  const exportTo = async (path) =>
    api.job("exportFolder", {
      folder: folder.id,
      format: "csv",
      target: (await api.host.choose([path]))[0].id,
    });
  mkdirSync(at("out"));
  expect(await exportTo(at("out"))).toMatchObject({
    names: ["a.csv"],
    failures: [
      expect.stringMatching(/^bad: /),
      expect.stringMatching(/^p: It has not been matched/),
    ],
  });
  const intoOwn = (subfolder) =>
    api.job("exportFolder", { folder: folder.id, format: "csv", target: folder.id, subfolder });
  await intoOwn("copies");
  expect(readFileSync(at("set/copies/a.csv"))).toEqual(readFileSync(at("out/a.csv")));
  expect((await api.call("listFolder", { folder: folder.id })).entries).toEqual(folder.entries);
  await expect(intoOwn("../up")).rejects.toThrow("cannot be the name of a folder");
  expect((await exportTo(at("set"))).failures[0]).toContain("is an input");
  expect(readFileSync(at("set/a.csv"), "utf8")).toBe(table());

  // As when its first matching is cancelled.
  await api.save(await api.openPair(folder.entries[2]), { note: "seen" });
  const zipped = await api.job("exportFolder", { folder: folder.id, format: "pairfit" });
  expect(zipped.names).toEqual(["a.pairfit"]);
  expect(zipped.failures[1]).toMatch(/^p: It has not been matched/);
});

test("a prepared pair is matched and fitted already, and nothing is written for it", async () => {
  const { at, api, folder } = await openFolder();
  const [settings, model] = [DEFAULT_MATCH_SETTINGS, "homography"] as const;
  const prepare = (row) =>
    api.job("prepareEntry", { entry: folder.entries[row].id, settings, model });
  expect(await prepare(0)).toEqual([]);
  const photos = await prepare(2);
  expect(readdirSync(at("set"))).toHaveLength(4);

  // Work that is really done reports its progress.
  const expectKeptOnce = async (job, input) => {
    const [kept, again] = [await api.events(job, input), await api.events(job, input)];
    expect([kept.length, again.length > 1]).toEqual([1, true]);
    const untimed = { matchMs: 0, fitMs: 0 };
    expect({ ...kept[0].output, ...untimed }).toEqual({ ...again.at(-1).output, ...untimed });
    return kept[0].output;
  };
  const { document } = await api.openPair(folder.entries[2]);
  expect(photos).toEqual(document.photos.map(({ sha256 }) => sha256));
  const operations = {
    match: (request) => expectKeptOnce("match", request),
    fit: (request) => expectKeptOnce("fit", request),
  };
  const matched = await matchPhotos(keypointSource(operations, settings), document, {});
  expect((await fitLabels(operations, matched.document, {})).document.structures).toHaveLength(2);
});

test("a rehearsal gets as far as masks of several planes, and stops between steps", async () => {
  const lanes = new Lanes(workerScript());
  onTestFinished(() => lanes.close());
  await expect(rehearse(lanes, AbortSignal.abort("opened"))).rejects.toBe("opened");
  const scenes = [];
  const masking = { run: async (_, { scene }) => scenes.push(scene) };
  const { files } = lanes;
  await rehearse({ files, matching: files, fitting: files, masking }, new AbortController().signal);
  expect(scenes[0].structures.length).toBeGreaterThan(1);
});
