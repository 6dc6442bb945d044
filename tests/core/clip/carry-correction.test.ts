import { expect, test } from "vitest";
import { type LabelRuns, relabelRuns, runsOf } from "../../../core/geometry/label-runs.ts";
import {
  BLUE,
  generateClip,
  GRASS,
  mover,
  RED,
  SAND,
  YELLOW,
} from "../../generators/generate-clip.ts";
import { correctInMemory, overlapOf } from "../../support/clips.ts";

// prettier-ignore
const clip = generateClip([
  { frames: 6, colour: GRASS, pan: (frame) => 0.005 * frame, movers: [
    mover(1, RED, 0.08, [0, 0.2, 0.2], [6, 0.32, 0.24]),
    mover(2, BLUE, 0.08, [0, 0.33, 0.27], [6, 0.45, 0.31]),
    mover(3, YELLOW, 0.07, [0, 0.8, 0.3]),
  ] },
  { frames: 1, colour: SAND, movers: [mover(1, BLUE, 0.08, [0, 0.45, 0.31])] },
], { width: 128, height: 72 });
const truths = Array.from({ length: clip.count }, (_, index) => clip.render(index).truth);
const right = truths.map(runsOf);
const renamed = (labels: Record<number, number>): LabelRuns[] =>
  right.map((mask) => relabelRuns(mask, (label) => labels[label] ?? label));
const stored = (masks: LabelRuns[]) => masks.map((mask) => ({ mask }));

test("adds a thing in both directions, within its bounds, and changes no other", async () => {
  const before = renamed({ 3: 0 });
  const masks = await correctInMemory(clip, stored(before), {
    index: 2,
    after: right[2],
    first: 1,
    last: 4,
  });
  for (const index of [1, 3, 4]) {
    expect(overlapOf(masks[index], truths[index], 3)).toBeGreaterThan(0.9);
    expect(relabelRuns(masks[index], (label) => label % 3)).toEqual(before[index]);
  }
  for (const index of [0, 5]) expect(masks[index]).toBe(before[index]);
});

test("splits a thing without moving its outline, as far as a cut", async () => {
  const before = renamed({ 2: 1 });
  const masks = await correctInMemory(clip, stored(before), { index: 2, after: right[2] });
  for (const index of [0, 5]) {
    for (const label of [1, 2])
      expect(overlapOf(masks[index], truths[index], label)).toBeGreaterThan(0.95);
    expect(relabelRuns(masks[index], (label) => (label === 2 ? 1 : label))).toEqual(before[index]);
  }
  expect(masks[6]).toBe(before[6]);
});

test("leaves nothing of a thing that is merged or erased", async () => {
  const wanted = renamed({ 2: 1, 3: 0 });
  const masks = await correctInMemory(clip, stored(right), { index: 0, after: wanted[0], last: 3 });
  expect(masks.slice(0, 4)).toEqual(wanted.slice(0, 4));
});

test("removes only the corrected one of two errors, and keeps what was labelled by hand", async () => {
  const before = renamed({ 2: 1, 3: 1 });
  const wanted = renamed({ 2: 0, 3: 1 });
  const byHand = renamed({ 1: 0 })[3];
  const frames = before.map((mask, index) => ({ mask, byHand: index === 3 ? byHand : undefined }));
  const masks = await correctInMemory(clip, frames, { index: 0, after: wanted[0], last: 3 });
  const [expected] = [clip.render(2).truth].map((truth) => ({
    ...truth,
    labels: truth.labels.map((label) => label % 2),
  }));
  expect(overlapOf(masks[2], expected, 1)).toBeGreaterThan(0.97);
  expect(masks[3]).toBe(before[3]);
});

test("follows a ball that is too small and fast for the flow, past a still one like it", async () => {
  const movers = [
    mover(1, YELLOW, 0.011, [0, 0.2, 0.2], [3, 0.75, 0.3]),
    mover(0, YELLOW, 0.011, [0, 0.3, 0.3]),
  ];
  const flight = generateClip([{ frames: 4, colour: GRASS, movers }], { width: 128, height: 72 });
  const after = runsOf(flight.render(0).truth);
  const empty = Array.from({ length: 4 }, () => relabelRuns(after, () => 0));
  const masks = await correctInMemory(flight, stored(empty), { index: 0, after });
  expect(overlapOf(masks[3], flight.render(3).truth, 1)).toBeGreaterThan(0.7);
});
