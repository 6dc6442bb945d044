import { cpSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type ClipEdit, editBetween } from "../../core/clip/editing/edit.ts";
import { pairOfFrames } from "../../core/clip/editing/frame-pair.ts";
import {
  BACKGROUND,
  partnerOf,
  reachOf,
  thingsOf,
  travel,
} from "../../core/clip/editing/project.ts";
import { readPair } from "../../core/formats/formats.ts";
import { pixelsOf, runsOf } from "../../core/geometry/label-runs.ts";
import { pointsToRows } from "../../core/points.ts";
import { applyChange } from "../../core/project/change.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { assignLabel, freeLabel } from "../../core/project/label-edits.ts";
import type { ClipMove } from "../../host/server/contract.ts";
import { ClipProject } from "../../host/storage/clips/clip-project.ts";
import { editClip } from "../../host/storage/clips/edit-clip.ts";
import { startClip } from "../../host/storage/clips/start-clip.ts";
import { runHere } from "../../host/workers/tasks.ts";
import {
  indicesIn,
  maskOf,
  movingFrames,
  SMALL,
  squareAt,
  squareProject,
} from "./fixtures/clips.ts";
import { folderWith } from "./fixtures/files.ts";
import { table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

/** A clip as the window has it. */
async function openClip(path: string, api = testHost()) {
  const [file] = await api.host.choose([path]);
  const opened = await api.job("openClip", { file: file.id });
  if ("lostFrames" in opened) throw new Error(opened.lostFrames);
  const clip = opened.id;
  const news = (move?: ClipMove) => api.call("clipNews", { clip, since: 0, move });
  const contentsOf = async (index: number) =>
    (await api.call("clipFrame", { clip, index })).contents;
  const pairAt = async (index: number) => {
    const { frames, things } = await news();
    const both = [
      await contentsOf(index),
      await contentsOf(partnerOf(index, opened.files.length)),
    ] as const;
    return pairOfFrames(
      both,
      thingsOf({ frames: Object.values(frames), things }),
      !!frames[index].isReviewed,
    );
  };
  const edit = (index: number, parts: Partial<ClipEdit>) =>
    news({ kind: "edit", edit: { description: "Edit", index, ...parts } });
  return {
    api,
    opened,
    news,
    pairAt,
    edit,
    labelsOf: async (index: number) => pixelsOf((await contentsOf(index)).mask).labels,
    /** Edits the pair, and sends what that means for the clip. */
    async editPair(index: number, change: (pair: PairDocument) => PairDocument) {
      const before = await pairAt(index);
      return edit(index, editBetween(before, change(before)));
    },
  };
}

test("a correction is carried up to a reviewed frame as one step, and the draft is then saved as a project", async () => {
  const { files, truthOf } = await movingFrames(6);
  const at = folderWith(files);
  const { api, opened, news, edit, editPair, labelsOf } = await openClip(at("frames"));
  const clip = opened.id;
  expect(opened.files.map(({ name }) => name).slice(0, 3)).toEqual(["f8.jpg", "f9.jpg", "f10.jpg"]);
  await api.job("fitClip", { clip });
  const fitted = (await edit(4, { isReviewed: true })).frames;
  expect(Object.values(fitted).map(({ things }) => things)).toEqual(Array(6).fill([1]));

  // The blue thing lies still, so only the user can tell that it is one.
  const truth = truthOf(2).labels;
  const mask = runsOf({
    ...SMALL,
    labels: (await labelsOf(2)).map((old, pixel) => (truth[pixel] === 2 ? 2 : old)),
  });
  const corrected = await editPair(2, (pair) => ({
    ...pair,
    frozenMasks: [mask, pair.frozenMasks[1]],
  }));
  expect(corrected.canCarry).toBe(true);
  await api.job("carryClip", { clip });
  const carried = await news();
  expect(Object.values(carried.frames).map(({ things }) => things.join())).toEqual([
    "1,2",
    "1,2",
    "1,2",
    "1,2",
    "1",
    "1",
  ]);
  expect([carried.canCarry, carried.past.length]).toEqual([false, 2]);
  expect((await news({ kind: "travel", steps: -1 })).frames).toEqual(fitted);
  expect((await news({ kind: "travel", steps: 1 })).frames).toEqual(carried.frames);

  // The same folder leads back to the draft, also after a restart.
  const again = await openClip(at("frames"), testHost({ dataFolder: api.dataFolder }));
  expect(again.opened.news.frames).toEqual(carried.frames);
  await again.api.host.close();
  expect((await api.call("start", {})).drafts).toHaveLength(1);
  const saveAs = async (name: string) =>
    api.job("saveClipAs", { clip, target: (await api.host.chooseTarget(at(name))).id });
  await expect(saveAs("frames")).rejects.toThrow("needs a folder of its own");
  await saveAs("saved");
  await api.host.close();
  expect((await api.call("start", {})).drafts).toEqual([]);
  expect(new Set(indicesIn(at("saved/masks/f8.png")))).toEqual(new Set([0, 1, 2]));
});

test("relabelled matches split a thing, a merge holds in every frame, and edited rows reach the exported tracks", async () => {
  const at = folderWith();
  await squareProject(at("clip"));
  const { api, opened, news, edit, editPair, labelsOf, pairAt } = await openClip(at("clip"));
  const first = await pairAt(0);
  // Thing 3 is not in this frame, and its label is not free all the same.
  expect(first.structures.map(({ label }) => label)).toEqual([1, 3, BACKGROUND]);
  expect([...first.labels]).toEqual([1, 1, 1, 1, ...Array(4).fill(BACKGROUND)]);

  await editPair(1, (pair) => assignLabel(pair, Int32Array.of(2, 3), freeLabel(pair)));
  const split = maskOf((x, y) => (squareAt(1, x, y) === 1 && x >= 10 ? 2 : squareAt(1, x, y)));
  expect(await labelsOf(1)).toEqual(split.labels);
  expect((await news({ kind: "stop" })).canCarry).toBe(false);

  await edit(2, { isReviewed: true });
  const merged = await edit(0, { merged: { things: [2, 3], into: 1 } });
  expect(Object.values(merged.frames).map(({ things }) => things)).toEqual(Array(4).fill([1]));
  expect([merged.things, [...(await pairAt(1)).labels.slice(0, 5)]]).toEqual([[], [1, 1, 1, 1, 1]]);

  await editPair(0, (pair) => {
    const moved = applyChange(pair, {
      removed: [5],
      points: { ids: [6], values: [30.25, 1, 29, 2] },
    });
    return assignLabel(moved, Int32Array.of(0), 0);
  });
  const { download } = await api.job("exportClip", { clip: opened.id, format: "csv" });
  const bytes = new Uint8Array(await (await api.send(download!)).arrayBuffer());
  const { points, labels } = (await readPair({ name: "tracks.csv", bytes })).document;
  expect([labels[0], ...pointsToRows(points).slice(4, 6)]).toEqual([
    0,
    [1, 1, NaN, NaN, 1, 1, 1, 1],
    [30.25, 1, 29, 2, 30.25, 1, 30.25, 1],
  ]);
});

test("undoing a merge also parts the things in the frames that are still to be fitted", async () => {
  const project = await squareProject(folderWith()());
  const fit = { ...project.clip.fit, thingOf: { 1: 1, 2: 3 } };
  const edit = { description: "Merge", index: 0, merged: { things: [3], into: 1 } };
  await project.update((clip) => editClip(project.data, { ...clip, fit }, edit));
  const { clip } = await ClipProject.open(project.folder);
  const undone = travel(clip, -1);
  expect([clip, undone, travel(undone, 1)].map((it) => it.fit.thingOf[2])).toEqual([1, 3, 1]);
});

test("a clip opens although its first frame has changed, and names it when a correction comes there", async () => {
  const at = folderWith();
  await squareProject(at());
  writeFileSync(at("frames/0.jpg"), "retouched");
  const { api, opened, editPair } = await openClip(at());
  await editPair(1, (pair) => assignLabel(pair, Int32Array.of(2, 3), freeLabel(pair)));
  await expect(api.job("carryClip", { clip: opened.id })).rejects.toThrow(
    /Frame 1: .*0\.jpg has changed since it was fitted/,
  );
  await api.host.close();
});

test("the last frame's edited rows, which lead backwards, do not pass for matches with a frame that is added", async () => {
  const at = folderWith();
  await squareProject(at());
  const { api, editPair } = await openClip(at());
  for (const index of [2, 3, 3])
    await editPair(index, (pair) => ({ ...pair, note: `${pair.note}!` }));
  await api.host.close();
  cpSync(at("frames/0.jpg"), at("frames/4.jpg"));
  const warnings: string[] = [];
  const start = { frames: at("frames"), project: at(), seed: 0, warn: (it) => warnings.push(it) };
  const { clip } = (await startClip(runHere, start)).project;
  expect(warnings).toEqual([expect.stringMatching("frame 4 is no longer the last")]);
  for (const { frames } of [clip, travel(clip, -1)])
    expect(frames.map(({ pair }) => !!pair)).toEqual([false, false, true, false]);
});

test("numbered photos open as a clip, unless their folder has pairs too, which leaves the choice to the user", async () => {
  const at = folderWith((await movingFrames(3)).files);
  const api = testHost();
  const [{ id }] = await api.host.choose([at("frames")]);
  expect(await api.call("open", { files: [id] })).toEqual({ kind: "clip" });
  writeFileSync(at("frames/matches.csv"), table());
  expect(await api.call("open", { files: [id] })).toMatchObject({ kind: "folder", frames: 3 });
});

test("a correction stops before a reviewed frame and at a cut", () => {
  const frames = [{ isReviewed: true }, {}, {}, {}, { isCut: true }, {}];
  const reach = (index: number) =>
    [-1, 1].map((direction) => reachOf({ frames }, { index, direction }));
  expect([0, 2, 4].map(reach)).toEqual([
    [0, 3],
    [1, 3],
    [4, 5],
  ]);
});

test("two processes edit one clip, and neither loses the other's work", async () => {
  const at = folderWith();
  await squareProject(at("clip"));
  const windows = [await openClip(at("clip")), await openClip(at("clip/pairfit-clip.json"))];
  await Promise.all(windows.map(({ edit }, index) => edit(index, { isReviewed: true })));
  const { frames, past } = await windows[0].edit(3, { isReviewed: true });
  expect([past.length, ...Object.values(frames).map((it) => !!it.isReviewed)]).toEqual([
    3,
    true,
    true,
    false,
    true,
  ]);
  await Promise.all(windows.map(({ api }) => api.host.close()));
});

test("a project of version 1 opens where it was moved to, and finds frames that were not", async () => {
  const at = folderWith();
  cpSync(join(import.meta.dirname, "../fixtures/clips/version-1"), at("moved"), {
    recursive: true,
  });
  const { api, opened, news, pairAt, labelsOf } = await openClip(at("moved"));
  expect(await api.call("open", { files: [opened.id] })).toEqual({ kind: "clip" });
  const pair = await pairAt(1);
  expect([pair.status, pair.note, pair.structures[0].name]).toEqual([
    "reviewed",
    "checked",
    "Square",
  ]);
  expect([(await labelsOf(2))[0], opened.news.canCarry]).toEqual([1, true]);
  await news({ kind: "travel", steps: -2 });
  expect(await labelsOf(2)).toEqual(maskOf((x, y) => squareAt(2, x, y)).labels);

  renameSync(at("moved/frames"), at("elsewhere"));
  expect(await api.job("openClip", { file: opened.id })).toEqual({
    lostFrames: expect.stringMatching("0.jpg"),
  });
  const [frames] = await api.host.choose([at("elsewhere")]);
  await api.job("openClip", { file: opened.id, frames: frames.id });
  expect((await api.send(`/api/photos/${opened.files[0].sha256}?size=8`)).ok).toBe(true);
  await api.host.close();
  expect(existsSync(at("moved/masks/3.png"))).toBe(true);

  const manifest = readFileSync(at("moved/pairfit-clip.json"), "utf8");
  expect(manifest).toMatch('"folder": "../elsewhere"');
  for (const [from, to, message] of [
    ['"version": 1', '"version": 2', "newer Pairfit"],
    ['"name":"1.jpg"', '"name":"../1.jpg"', "files[1].name"],
  ]) {
    writeFileSync(at("moved/pairfit-clip.json"), manifest.replace(from, to));
    await expect(api.job("openClip", { file: opened.id })).rejects.toThrow(message);
  }
});
