import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { pointsToRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";
import { npz } from "./array-files.ts";
import { open, refusal } from "./samples.ts";

const list = <Item>(length: number, item: (at: number) => Item) =>
  Array.from({ length }, (_, at) => item(at));
const swapped = <Item>(rows: Item[][]) => rows[0].map((_, at) => rows.map((row) => row[at]));

/** A regular grid of queries, whose spacing is less than a frame's motion. */
const tracksOf = (points: number, frames: number) =>
  list(points, (point) =>
    list(frames, (frame) => [
      4 * (point % 4) + 9 * frame,
      4 * Math.floor(point / 4) + (frame * frame) / 8,
    ]),
  );

const rowsOf = async (arrays, options = {}) =>
  pointsToRows((await open(npz(arrays), options)).document.points);
const flat = (tracks: number[][][]) => tracks.map((track) => track.flat());

describe.each([
  [16, 9],
  [12, 12],
  [12, 30],
])("%i points in %i frames", (points, frames) => {
  const tracks = tracksOf(points, frames);
  const flags = (value: number) => list(points, () => list(frames, () => value));

  it.each([
    ["TAPIR", { tracks: [tracks], occlusion: [flags(-3)] }],
    ["TAP-Vid", { points: tracks, occluded: flags(0) }],
    ["CoTracker", { pred_tracks: [swapped(tracks)], pred_visibility: [swapped(flags(1))] }],
    ["OpenCV", { tracks: swapped(tracks).map((frame) => frame.map((point) => [point])) }],
    [
      "x and y first",
      { tracks: [0, 1].map((axis) => tracks.map((track) => track.map((point) => point[axis]))) },
    ],
  ])("as %s has them", async (_, arrays) => {
    expect(await rowsOf(arrays)).toEqual(flat(tracks));
  });
});

it("axes that nothing tells apart are named, and settled by labels or by --axes", async () => {
  const random = new Random(1);
  const tracks = list(9, () => list(10, () => [random.next(), random.next()]));
  expect(await refusal(npz({ tracks }))).toMatch(
    /9 points in 10 frames, or 9 frames of 10.*--axes/,
  );
  expect(await rowsOf({ tracks }, { axes: "points,frames" })).toEqual(flat(tracks));
  expect(await rowsOf({ tracks }, { axes: "frames,points" })).toEqual(flat(swapped(tracks)));
  expect(await rowsOf({ tracks, labels: list(10, () => 0) })).toEqual(flat(swapped(tracks)));
});

it("a batch offers its clips", async () => {
  const clip = swapped(tracksOf(16, 9));
  expect(await readPair(npz({ tracks: [clip, clip] }))).toMatchObject({
    pairs: [{ matchCount: 16 }, { matchCount: 16 }],
  });
});

it("a hidden point keeps a tracker's estimate, but a filler is no position", async () => {
  const tracks = tracksOf(16, 9);
  const occludedAt = (row: number) =>
    swapped(list(16, (point) => list(9, (frame) => +(point === row && frame === 0))));
  expect(await rowsOf({ tracks, occluded: occludedAt(1) })).toEqual(flat(tracks));
  expect(await refusal(npz({ tracks, occluded: occludedAt(0) }))).toContain("lacks 1 position");
});
