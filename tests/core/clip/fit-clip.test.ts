import { beforeAll, describe, expect, test } from "vitest";
import { DOUBTFUL } from "../../../core/clip/editing/project.ts";
import { fitClip } from "../../../core/clip/fit-clip.ts";
import { matchesBetween } from "../../../core/clip/frame-matches.ts";
import { labelsIn, pixelsOf, relabelRuns, runsOf } from "../../../core/geometry/label-runs.ts";
import { median } from "../../../core/order-statistics.ts";
import { pointsToRows } from "../../../core/points.ts";
import {
  BLUE,
  generateClip,
  GRASS,
  mover,
  PILLAR,
  RED,
  SAND,
  YELLOW,
} from "../../generators/generate-clip.ts";
import { fitInMemory, ON_THIS_THREAD, overlapOf } from "../../support/clips.ts";

const SIZE = { width: 128, height: 72 };

describe("a clip in which things hide, pause, enter and leave, and which is then cut", () => {
  const CUT = 26;
  // prettier-ignore
  const clip = generateClip([
    { frames: CUT, colour: GRASS, pan: (frame) => 0.001 * frame, movers: [
      mover(1, RED, 0.07, [0, 0.2, 0.13], [26, 0.9, 0.15]),
      mover(2, BLUE, 0.08, [3, 0.12, 0.4], [10, 0.24, 0.42]),
      mover(3, YELLOW, 0.07, [3, 1.1, 0.42], [14, 0.8, 0.42], [25, 1.15, 0.4]),
      PILLAR,
    ] },
    { frames: 6, colour: SAND, movers: [mover(4, BLUE, 0.09, [0, 0.7, 0.3], [6, 0.6, 0.25])] },
  ], SIZE);
  let fit: Awaited<ReturnType<typeof fitInMemory>>;
  beforeAll(async () => {
    fit = await fitInMemory(clip);
  });
  const labelAt = (index: number, x: number, y: number) =>
    pixelsOf(fit.frames[index].mask).labels[Math.round(y * 128) * 128 + Math.round(x * 128)];

  test("gives each thing one label throughout, and no other", () => {
    const labels = [
      labelAt(0, 0.2, 0.13),
      labelAt(0, 0.12, 0.4),
      labelAt(14, 0.8, 0.42),
      labelAt(CUT, 0.7, 0.3),
    ];
    expect(labels.toSorted()).toEqual([1, 2, 3, 4]);
    fit.frames.forEach(({ mask }, index) => {
      const { truth } = clip.render(index);
      expect(overlapOf(mask, truth), `frame ${index}`).toBeGreaterThan(0.85);
      labels.forEach((label, thing) => {
        const area = truth.labels.filter((it) => it === thing + 1).length;
        if (area > 0 && area < 100) return;
        expect(overlapOf(mask, truth, label, thing + 1), `${label} in ${index}`).toBeGreaterThan(
          0.85,
        );
      });
    });
  });

  test("does not doubt frames because a thing has paused in them", () => {
    expect(median(fit.frames.slice(12, CUT).map(({ doubt }) => doubt))).toBeLessThan(DOUBTFUL);
  });

  test("notices the cut, across which no track goes", () => {
    expect(fit.frames.flatMap(({ isCut }, index) => (isCut ? [index] : []))).toEqual([CUT]);
    expect(matchesBetween(fit.frames[CUT - 1].tracks, fit.frames[CUT].tracks).ids).toHaveLength(0);
  });

  test("has tracks that move as what they are labelled does, some of them with gaps", () => {
    const [first, second] = [fit.frames[1].tracks, fit.frames[2].tracks];
    const { points, ids } = matchesBetween(first, second);
    const shiftOf = new Map([[labelAt(0, 0.2, 0.13), 0.7 / 26 - 0.001]]);
    const labels = Array.from(ids, (id) => first.labels[first.ids.indexOf(id)]);
    const right = pointsToRows(points).filter(
      ([x, , u], row) => Math.abs(u - x - 128 * (shiftOf.get(labels[row]) ?? -0.001)) < 0.3,
    );
    expect(new Set(labels).size).toBe(3);
    expect(right.length).toBeGreaterThan(Math.max(300, 0.95 * points.count));
    const resumed = fit.frames.slice(2).flatMap(({ tracks }, at) => {
      const [before, newest] = [
        fit.frames[at + 1].tracks.ids,
        Math.max(...fit.frames[at].tracks.ids),
      ];
      return [...tracks.ids.filter((id) => id <= newest && !before.includes(id))];
    });
    expect(resumed.length).toBeGreaterThan(0);
  });

  test("goes on from a checkpoint to the same result, in whatever order its steps run", async () => {
    const resume = JSON.parse(JSON.stringify(fit.checkpoints.at(-1)));
    expect(resume.next).toBeGreaterThan(0);
    const { frames } = await fitInMemory(clip, { resume }, { ...ON_THIS_THREAD, threads: 3 });
    expect(0 in frames).toBe(false);
    expect(frames.slice(resume.next)).toEqual(fit.frames.slice(resume.next));
  });
});

test("finds a thing that is too slow for neighbouring frames to show", async () => {
  const movers = [mover(1, RED, 0.1, [0, 0.4, 0.25], [12, 0.41, 0.254])];
  const clip = generateClip([{ frames: 13, colour: GRASS, movers }], SIZE);
  expect(labelsIn((await fitInMemory({ ...clip, count: 3 })).frames[0].mask).size).toBe(1);
  const { frames } = await fitInMemory(clip);
  for (const index of [0, 12])
    expect(overlapOf(frames[index].mask, clip.render(index).truth, 1)).toBeGreaterThan(0.9);
});

describe("a short clip", () => {
  const movers = [
    mover(7, RED, 0.08, [0, 0.2, 0.25], [5, 0.3, 0.3]),
    mover(3, YELLOW, 0.06, [0, 0.5, 0.12]),
    mover(9, BLUE, 0.08, [0, 0.8, 0.3], [5, 0.7, 0.35]),
  ];
  const clip = generateClip([{ frames: 4, colour: GRASS, movers }], SIZE);
  const ignored = { write: async () => {}, checkpoint: async () => {} };

  test("keeps the labels of a first mask, also of what is still, and leaves out what that does", async () => {
    const firstMask = relabelRuns(runsOf(clip.render(0).truth), (label) =>
      label === 9 ? 0 : label,
    );
    const { frames } = await fitInMemory(clip, { firstMask });
    expect(frames[0].mask).toEqual(firstMask);
    expect([...labelsIn(frames[3].mask)].sort()).toEqual([0, 3, 7]);
    for (const label of [3, 7])
      expect(overlapOf(frames[3].mask, clip.render(3).truth, label)).toBeGreaterThan(0.9);
  });

  test("is all background if it has one frame, or only plain ones", async () => {
    const plain = { width: 9, height: 2, channels: 1, pixels: new Uint8Array(18) } as const;
    const blank = { count: 5, size: plain, load: async () => plain };
    for (const frames of [{ ...clip, count: 1 }, blank]) {
      const fitted = (await fitInMemory(frames)).frames;
      const seen = fitted.map(({ mask, isCut, doubt }) => [...labelsIn(mask), isCut, doubt]);
      expect(seen).toEqual(Array.from({ length: frames.count }, () => [0, false, 0]));
    }
  });

  test("stops with the loader's error, or with the signal's reason", async () => {
    const load = (index: number) =>
      index === 1 ? Promise.reject(new Error("Damaged")) : clip.load(index);
    await expect(fitInMemory({ ...clip, load })).rejects.toThrow("Damaged");
    const stop = new AbortController();
    const control = { signal: stop.signal, onProgress: () => stop.abort(new Error("Stopped")) };
    await expect(fitClip(ON_THIS_THREAD, clip, ignored, { seed: 0 }, control)).rejects.toThrow(
      "Stopped",
    );
  });
});
