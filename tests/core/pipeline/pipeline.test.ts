import { expect, test } from "vitest";
import { fitAsRequested } from "../../../core/hf/auto-model.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { fitLabels, labelPair, matchPhotos } from "../../../core/pipeline/pipeline.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { blankDocument, ORIGINS } from "../../../core/project/document.ts";
import { FRESH_HISTORY, undo } from "../../../core/project/history.ts";
import { lockLabels } from "../../../core/project/label-edits.ts";
import { matchRows } from "../../host/fixtures/samples.ts";

const rows = matchRows().map((row) => row.slice(0, 4));
const settings = { match: DEFAULT_MATCH_SETTINGS, fit: DEFAULT_FIT_SETTINGS };
const photo = (sha256) => ({ name: sha256, path: null, sha256, width: 240, height: 160 });
const document = {
  ...blankDocument(pointsFromRows([], 4), "homography"),
  photos: [photo("a"), photo("b")],
};
const matchesOf = (some) => ({
  points: pointsFromRows(some, 4),
  scores: new Float64Array(some.length),
  tilted: false,
  matchMs: 1,
});

/** The real fit, on given matches. The first plane leads at first, and the second once more are found. */
const operations = {
  async match(_, { onProgress }) {
    onProgress?.({ stage: "Matching", fraction: 1 });
    return matchesOf([...rows.slice(10, 40), ...rows.slice(60)]);
  },
  fit: async ({ points, model, settings, locks }, { onProgress }) => ({
    ...fitAsRequested(points, model, settings, { locks, onProgress }),
    fitMs: 1,
  }),
  findMore: async ({ labels }) => ({
    ...matchesOf(rows.slice(40, 60)),
    labels: new Int32Array(20).fill(labels[30]),
  }),
};

test("a source replaces its own unlocked rows, and no other source's but the flow that they started", async () => {
  const source = (name, from, to) => ({
    name,
    options: {},
    match: async (a, b) => {
      expect([a.photo, b.photo]).toEqual(["a", "b"]);
      return matchesOf(rows.slice(from, to));
    },
  });
  const run = async (before, ...args) => (await matchPhotos(source(...args), before, {})).document;
  const both = await run(await run(document, "detected", 0, 3), "guided", 3, 5);
  const guidedAgain = await run(lockLabels(both, Int32Array.of(4)), "guided", 5, 6);
  expect(pointsToRows(guidedAgain.points)).toEqual([0, 1, 2, 4, 5].map((row) => rows[row]));
  const detectedAgain = await run(await run(guidedAgain, "flow", 8, 9), "detected", 6, 7);
  expect(pointsToRows(detectedAgain.points)).toEqual(rows.slice(4, 7));
  expect([...detectedAgain.origins]).toEqual([ORIGINS.guided, ORIGINS.guided, ORIGINS.detected]);
});

test("found matches renumber a first fit by size, but not a project that was edited", async () => {
  const fractions = [];
  const onProgress = ({ fraction }) => fractions.push(fraction);
  const start = { document, history: FRESH_HISTORY };
  const more = { ...settings, findMore: true };
  const first = await labelPair(operations, start, more, { onProgress });
  expect(first.info).toMatchObject({ foundMore: 20, fitMs: 1 });
  expect([0, 30].map((row) => first.project.document.labels[row])).toEqual([2, 1]);
  expect(first.project.history).toEqual(FRESH_HISTORY);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));

  const { project } = await labelPair(operations, start, settings);
  const noted = { ...project, document: { ...project.document, note: "Mine" } };
  const second = await labelPair(operations, noted, more);
  expect([0, 30].map((row) => second.project.document.labels[row])).toEqual([1, 2]);
  expect(undo(second.project).document).toEqual({ ...noted.document, nextId: 90 });
});

test("a lock that another model leaves without a structure is given up, and counted", async () => {
  const still = rows.slice(0, 80);
  const planes = await fitLabels(
    operations,
    blankDocument(pointsFromRows(still, 4), "homography"),
    {},
  );
  const locked = lockLabels(planes.document, Int32Array.of(0, 40));
  const fit = (request, control) =>
    operations.fit({ ...request, settings: { ...request.settings, count: 1 } }, control);
  const same = await fitLabels({ fit }, locked, {}, "homography");
  const other = await fitLabels({ fit }, locked, {}, "fundamental");
  expect([same.unlocked, other.unlocked]).toEqual([0, 1]);
  expect(other.document.structures).toHaveLength(1);
});
