import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_MATCH_SETTINGS } from "../../core/features/settings.ts";
import { chainsOf, sharePhotos } from "../../host/batch/chains.ts";
import { sourceOf } from "../../host/files/source.ts";
import { PhotoMatcher } from "../../host/matching/photo-matcher.ts";
import { describePhoto } from "../../host/photos/photo-file.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { runCli } from "../support/run-cli.ts";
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
    return (await matcher.match({ photos, settings, ignored: [null, null] })).points;
  };
  expect(await match("ab")).toEqual(await match("cd"));
  await match("ef", { ratio: 0.7 });
  await match("gh", { rootSift: true });
  expect(detected.join("")).toBe("abgh");
});

test("a pair of a batch that reuses features equals the same pair fitted alone", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "a.pgm": first, "b.pgm": second, "l.txt": "a.pgm b.pgm\nb.pgm a.pgm\n" });
  await runCli(["batch", "l.txt", "-o", "out", "--to", "csv", "--jobs", "1"], at());
  await runCli(["fit", "b.pgm", "a.pgm", "-o", "alone.csv"], at());
  expect(readFileSync(at("out/b-a.csv"), "utf8")).toBe(readFileSync(at("alone.csv"), "utf8"));
});
