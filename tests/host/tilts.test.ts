import { expect, test } from "vitest";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { pointsFromRows, pointsToRows } from "../../core/points.ts";
import { PhotoMatcher } from "../../host/workers/photo-matcher.ts";
import { photoOfImage } from "../../host/storage/photos/photo-file.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { misses, paint, texture, warped, within } from "../core/matching/textures.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";

/** Squeezes by about 4.5 along a slanted direction, with some perspective. */
const SLANT = [0.24, -0.3, 110, 0.1, 0.95, -8, 0.0003, 0, 1];

const wall = texture(1);
const photoOf = (name, shade) => photoOfImage(name, paint(shade, 220, 160));
const slanted = warped(wall, SLANT);
const [front, side, other] = [
  await photoOf("front", wall),
  // A camera averages over each pixel.
  await photoOf("side", (x, y) => (slanted(x - 0.3, y) + slanted(x, y) + slanted(x + 0.3, y)) / 3),
  await photoOf("other", texture(2)),
];

function match(second, { tilts = undefined, ignored = null, control = {}, run = runHere } = {}) {
  const settings = { ...DEFAULT_MATCH_SETTINGS, tilts };
  const searches = [
    { photo: front, settings, ignored },
    { photo: second, settings, ignored: null },
  ] as const;
  return new PhotoMatcher(run).match(searches, control);
}

test("a slanted wall is matched in tilted views, the same on one thread and on two", async () => {
  await expect(match(side, { tilts: "off" })).rejects.toThrow(/front.png and side.png/);
  const reports = [];
  const found = await match(side, { control: { onProgress: (it) => reports.push(it) } });
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(reports.at(-1).stage).toMatch(/^Tilted views, 1 of/);
  expect(found.points.count).toBeGreaterThan(50);
  expect(within(1, misses(found, SLANT)).length).toBeGreaterThan(0.9 * found.points.count);

  const at = folderWith({ "a.png": front.source.bytes, "b.png": side.source.bytes });
  const { stdout } = await runCli(["fit", "a.png", "b.png", "--json"], at());
  const { points, tilted, structures } = JSON.parse(stdout);
  expect([points, tilted, structures.length]).toEqual([pointsToRows(found.points), true, 1]);
  const corners = [30, 190].flatMap((x) => [30, 130].map((y) => [x, y, 0, 0]));
  const [ours, truth] = [structures[0].parameters, SLANT].map((h) =>
    misses({ points: pointsFromRows(corners, 4) }, h).flat(),
  );
  expect(ours).toEqual(truth.map((value) => expect.closeTo(value, 0)));
});

test("tilted views keep out of an ignored area", async () => {
  const { points } = await match(side, { ignored: { width: 1, height: 2, runs: [1, 1] } });
  expect(points.count).toBeGreaterThan(15);
  expect(Math.max(...pointsToRows(points).map(([, y]) => y))).toBeLessThan(80);
});

test("unrelated photos are refused after every step", async () => {
  await expect(match(other)).rejects.toThrow(
    /front.png and other.png .* Tilted views did not help/,
  );
});

test("an easy pair starts no tilts unless they are forced, and a cancel reaches each task", async () => {
  const easy = await photoOf("easy", (x, y) => wall(x + 9, y + 4));
  const cancelling = new AbortController();
  const run = (name, input, control) => {
    if (name === "detectView") cancelling.abort(new Error("cancelled"));
    control.signal.throwIfAborted();
    return runHere(name, input);
  };
  const control = { signal: cancelling.signal };
  expect((await match(easy, { run, control })).tilted).toBe(false);
  await expect(match(easy, { run, control, tilts: "on" })).rejects.toThrow("cancelled");
});
