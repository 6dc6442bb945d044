import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { chainsOf, sharePhotos } from "../../host/cli/batch.ts";
import { sourceOf } from "../../host/storage/files/disk.ts";
import { FeatureStore } from "../../host/workers/feature-store.ts";
import { PhotoMatcher } from "../../host/workers/photo-matcher.ts";
import { describePhoto } from "../../host/storage/photos/photo-file.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { runCli, spawnCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair } from "./fixtures/samples.ts";

const itemsOf = (...lines) => lines.map((line) => ({ title: line, files: [...line] }));

test("pairs that share a photo are chained, and the chains shorten towards the end", () => {
  const frames = itemsOf("ab", "bc", "cd", "de", "ef", "fg", "gh");
  expect(chainsOf(frames, 2)).toEqual([[0, 1, 2, 3], [4, 5], [6]]);
  expect(sharePhotos(frames)).toBe(true);
  const apart = itemsOf("ab", "cd", "x", "x");
  expect(chainsOf(apart, 1)).toEqual([[0], [1], [2], [3]]);
  expect(sharePhotos(apart)).toBe(false);
});

test("features are kept by a photo's content and the settings that found them", async () => {
  const detected = [];
  const matcher = new PhotoMatcher((name, input, control) => {
    if (name === "detect") detected.push(input.photo.source.name);
    return runHere(name, input, control);
  });
  const match = async (names, changes = {}) => {
    const sources = photoPair().map((bytes, view) => sourceOf({ name: names[view], bytes }));
    const photos = await Promise.all(sources.map((source) => describePhoto({ source })));
    const settings = { ...DEFAULT_MATCH_SETTINGS, ...changes };
    return (await matcher.match(photos.map((photo) => ({ photo, settings, ignored: null }))))
      .points;
  };
  expect(await match("ab")).toEqual(await match("cd"));
  await match("ef", { ratio: 0.7 });
  await match("gh", { rootSift: true });
  expect(detected.join("")).toBe("abgh");
});

test("a pair of a batch that reuses features equals the same pair fitted alone", async () => {
  const [first, second] = photoPair();
  const at = folderWith({
    "a.pgm": first,
    "b.pgm": second,
    "c.pgm": first,
    "l.txt": "a.pgm b.pgm\nb.pgm c.pgm\n",
  });
  await runCli(["batch", "l.txt", "-o", "out", "--to", "csv", "--jobs", "1"], at());
  await runCli(["fit", "b.pgm", "c.pgm", "-o", "alone.csv"], at());
  expect(readFileSync(at("out/b-c.csv"), "utf8")).toBe(readFileSync(at("alone.csv"), "utf8"));
});

test("a later run takes features from the disk, but not damaged ones, and gives the same", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "a.pgm": first, "b.pgm": second });
  const match = (PAIRFIT_CACHE) =>
    spawnCli(["match", "a.pgm", "b.pgm", "-o", "-", "--to", "csv"], at(), [], { PAIRFIT_CACHE });
  const fresh = await match("kept");
  expect(fresh.status).toBe(0);
  expect(readdirSync(at("kept"))).toHaveLength(2);
  const damaged = at(`kept/${readdirSync(at("kept"))[0]}`);
  const bytes = readFileSync(damaged);
  writeFileSync(damaged, bytes.with(5000, bytes[5000] ^ 1));

  expect(await match("kept")).toEqual(fresh);
  expect(readFileSync(damaged).equals(bytes)).toBe(true);
  // A store that cannot be written is no obstacle.
  expect(await match("a.pgm/kept")).toEqual(fresh);
});

test("a matcher detects only what its store lacks", async () => {
  const store = new FeatureStore(folderWith({})());
  const sources = photoPair().map((bytes) => sourceOf({ name: "a.pgm", bytes }));
  const photos = await Promise.all(sources.map((source) => describePhoto({ source })));
  const match = async () => {
    const tasks = [];
    const run = (name, ...rest) => (tasks.push(name), runHere(name, ...rest));
    const search = photos.map((photo) => ({
      photo,
      settings: DEFAULT_MATCH_SETTINGS,
      ignored: null,
    }));
    return { tasks, points: (await new PhotoMatcher(run, store).match(search)).points };
  };
  const { tasks, points } = await match();
  expect(tasks).toEqual(["detect", "detect", "match"]);
  expect(await match()).toEqual({ tasks: ["match"], points });
});

test("the store keeps to its size, spares what is in use, and touches no other file", async () => {
  const at = folderWith({ "mine.features": "x".repeat(50_000) });
  const store = new FeatureStore(at(), 20_000);
  const features = { descriptors: new Uint8Array(2000).fill(7) };
  for (let photo = 0; photo < 30; photo++) {
    await store.set(`${photo}`, features);
    // Entries age by a second at a time, as no clock is sure to tell these writes apart.
    for (const name of readdirSync(at())) {
      const seconds = statSync(at(name)).mtimeMs / 1000 - 1;
      utimesSync(at(name), seconds, seconds);
    }
    expect(await store.get("0")).toEqual(features);
    const sizes = readdirSync(at()).map((name) => statSync(at(name)).size);
    expect(sizes.reduce((sum, size) => sum + size) - 50_000).toBeLessThanOrEqual(20_000);
  }
  expect([await store.get("1"), await store.get("29")]).toEqual([undefined, features]);
  expect(readdirSync(at())).toContain("mine.features");
});
