import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { readProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { pairRows } from "../../../core/project/pair-rows.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { FRESH_HISTORY, record, undo } from "../../../core/project/history.ts";
import { deleteMatches, movePoint } from "../../../core/project/match-edits.ts";
import { Random } from "../../../core/random.ts";
import { npz } from "./array-files.ts";
import { open, refusal, textFile, textOf, write } from "./samples.ts";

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

describe("hidden points", () => {
  const isHidden = (point: number, frame: number) => point % 3 === 1 && (frame + point) % 9 < 3;
  const each = (item: (hidden: boolean, position: number[]) => unknown) =>
    tracksOf(16, 9).map((track, point) =>
      track.map((position, frame) => item(isHidden(point, frame), position)),
    );
  const filled = (filler: number) => each((hidden, at) => (hidden ? [filler, filler] : at));
  const flags = (ifHidden: number, ifSeen: number) =>
    each((hidden) => (hidden ? ifHidden : ifSeen));
  const [tracks, gaps] = [filled(500), flat(filled(NaN) as number[][][])];

  it.each([
    ["flags of visibility", { tracks, visibility: flags(0, 1) }],
    ["flags on swapped axes", { tracks, occluded: swapped(flags(1, 0)) }],
    [
      "a batch, frames first",
      { pred_tracks: [swapped(tracks)], pred_visibility: [swapped(flags(0, 1))] },
    ],
    ["probabilities", { tracks, vis: flags(0.3, 0.8) }],
    ["logits", { tracks, occlusion: flags(0.2, -3) }],
    [
      "the second of two kinds of flag",
      { trajs_2d: tracks, valids: flags(1, 1), visibs: flags(0, 1) },
    ],
    ["their own flags alone", { trajs_e: tracks, vis_g: flags(1, 0), vis_e: flags(0, 1) }],
    ["a third coordinate", { tracks: each((hidden, at) => [...at, +!hidden]) }],
    ["NaN", { tracks: swapped(filled(NaN)) }],
    ["a filler of −1", { tracks: filled(-1) }],
  ])("are gaps by %s", async (_, arrays) => {
    expect(await rowsOf(arrays)).toEqual(gaps);
  });

  it.each([
    ["vis", 0, 1],
    ["visibility_", 0.3, 0.8],
    ["occluded", "True", "False"],
    ["occ", 0.2, -3],
  ])("are gaps by a table's columns named %s", async (name, ifHidden, ifSeen) => {
    const header = list(9, (frame) => [`x${frame}`, `y${frame}`, name + frame]);
    const cells = each((hidden, at) => (hidden ? [500, 500, ifHidden] : [...at, ifSeen]));
    const { document, warnings } = await open(textFile([header, ...cells].join("\n")));
    expect([pointsToRows(document.points), warnings]).toEqual([gaps, []]);
    expect(await refusal(textFile(`${header}\n${cells.join("\n")}x`))).toMatch(
      /line 17 .* for a visibility/,
    );
  });

  it("are gaps by a filler in a table", async () => {
    const header = list(9, (frame) => [`x${frame}`, `y${frame}`]);
    const { document } = await open(textFile([header, ...filled(-1)].join("\n")));
    expect(pointsToRows(document.points)).toEqual(gaps);
  });

  it("are refused with flags of another shape, and in matches", async () => {
    expect(await refusal(npz({ tracks, visibility: flags(0, 1).slice(1) }))).toMatch(
      /visibility.*one flag for each position/,
    );
    const two = (rows: unknown[][]) => rows.map((row) => row.slice(0, 2));
    expect(await refusal(npz({ tracks: two(tracks), visibility: two(flags(0, 1)) }))).toMatch(
      /entry 2 .* no match/,
    );
  });
});

describe("gaps", () => {
  const _ = NaN;
  const rows = [
    [_, _, _, _, _, _, _, _],
    [_, _, 13, 14, 15, 16, 17, 18],
    [21, 22, _, _, 25, 26, 27, 28],
    [31, 32, 33, 34, _, _, _, _],
  ];
  const document = blankDocument(pointsFromRows(rows, 8), "motion");

  it.each(["a.pairfit", "a.csv", "a.npz", "a.mat", "a.yml"])("survive %s", async (name) => {
    const [file] = (await write(name, document)).files;
    expect(pointsToRows((await open(file)).document.points)).toEqual(rows);
  });

  it("are empty cells in a table, for x and y together", async () => {
    const lines = [
      "x1,y1,x2,y2,x3,y3,x4,y4",
      ...rows.slice(1).map((row) => row.join().replaceAll("NaN", "")),
    ];
    expect(pointsToRows((await open(textFile(lines.join("\n")))).document.points)).toEqual(
      rows.slice(1),
    );
    expect(await refusal(textFile(lines.join("\n").replace("22", "")))).toContain(
      "line 3 has x1 but no y1",
    );
  });

  it("come back when a saved deletion is undone", () => {
    const edited = record(
      { document, history: FRESH_HISTORY },
      { description: "Delete" },
      deleteMatches(document, Int32Array.of(2)),
    );
    const bytes = serialiseProject(edited.document, edited.history);
    expect(pointsToRows(undo(readProject({ name: "a.pairfit", bytes })).document.points)).toEqual(
      rows,
    );
  });

  it("stay when a track's start is moved, and do not hinder a comparison", () => {
    expect(pointsToRows(movePoint(document, 1, 0, [3, 4]).points)[1]).toEqual([
      _,
      _,
      3,
      4,
      15,
      16,
      17,
      18,
    ]);
    expect(movePoint(document, 0, 0, [3, 4])).toBe(document);
    const other = {
      ...blankDocument(pointsFromRows(rows.toReversed(), 8), "motion"),
      labels: Int32Array.of(1, 2, 3, 4),
    };
    expect(pairRows(document, other)?.labels).toEqual(Int32Array.of(4, 3, 2, 1));
  });

  it("leave no NaN in a figure", async () => {
    const [file] = (await write("a.svg", document)).files;
    expect(textOf(file)).not.toContain("NaN");
  });
});
