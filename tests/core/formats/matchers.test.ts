/** Each tool's layout is taken from its own source, and filled with the same 24 matches. */
import { describe, expect, it } from "vitest";
import type { PairDocument } from "../../../core/project/document.ts";
import { alignWithPhotos, mapOntoPhotos } from "../../../core/formats/align.ts";
import { explainCoordinateMismatch } from "../../../core/formats/coordinate-range.ts";
import { readPair } from "../../../core/formats/formats.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { mat, npz } from "./array-files.ts";
import {
  curatedDocument,
  write,
  expectClose,
  fixture,
  open,
  photo,
  refusal,
  SAMPLE,
  textFile,
} from "./samples.ts";

const list = <Value>(length: number, value: (i: number) => Value) =>
  Array.from({ length }, (_, i) => value(i));
const keypoints0 = list(30, (i) => [10.5 + 20 * i, 40 + 14 * ((i * i) % 29)]);
const keypoints1 = list(30, (i) => [600 - 19 * i, 20.25 + 11 * ((i * 7) % 31)]);
const pairs = list(24, (i) => [i + 3, (7 * i) % 30]);
const column = (rows: number[][], at: number) => rows.map((row) => row[at]);
const from = pairs.map(([i]) => keypoints0[i]);
const to = pairs.map(([, j]) => keypoints1[j]);
const ROWS = from.map((point, row) => [...point, ...to[row]]);
const SCORES = list(24, (i) => i / 32);
const sure = SCORES.map((score) => 1 - score);
const matches0 = list(30, (i) => pairs[i - 3]?.[1] ?? -1);
const matches1 = list(30, (j) => pairs.find((pair) => pair[1] === j)?.[0] ?? -1);
const [sure0, sure1] = [list(30, (i) => sure[i - 3] ?? 0), list(30, () => 0.5)];
const plusOne = (rows: number[][]) => rows.map((row) => row.map((value) => value + 1));
const rowsOf = async (...request: Parameters<typeof open>) =>
  pointsToRows((await open(...request)).document.points);

describe("what matchers save", () => {
  const scored = {
    LightGlue: { keypoints0, keypoints1, matches: pairs, scores: sure, matches0, matches1 },
    "LightGlue's matches01": { keypoints0, keypoints1, matches01: pairs, matching_scores0: sure0 },
    "LightGlue's picked points": { m_kpts0: from, m_kpts1: to, matches: pairs, scores: sure },
    "a batch of one": {
      keypoints0: [keypoints0],
      keypoints1: [keypoints1],
      matches0: [matches0],
      matches1: [matches1],
      matching_scores0: [sure0],
      scores0: [sure1],
    },
    "Hugging Face's output": {
      keypoints: [[keypoints0, keypoints1]],
      matches: [[matches0, matches1]],
      matching_scores: [[sure0, sure1]],
      mask: [[list(30, () => 1), list(30, () => 1)]],
    },
    "Hugging Face's results": { keypoints0: from, keypoints1: to, matching_scores: sure },
    vismatch: {
      all_kpts0: keypoints0,
      all_kpts1: keypoints1,
      inlier_kpts0: from.slice(9),
      inlier_kpts1: to.slice(9),
      matched_kpts0: from,
      matched_kpts1: to,
      matched_confidences: sure,
    },
    "RoMa's sample": { matches: ROWS, certainty: sure },
    "RoMa's pixels": { kptsA: from, kptsB: to, certainty: sure },
    "OpenCV's KeyPoint and DMatch": {
      kp1: keypoints0.map((point) => [...point, 3, 90, 0.1, 2, -1]),
      kp2: keypoints1.map((point) => [...point, 3, 90, 0.1, 2, -1]),
      good_matches: pairs.map((pair, row) => [...pair, 0, SCORES[row]]),
    },
    "OpenCV's lists": {
      kp1: keypoints0,
      kp2: keypoints1,
      queryIdx: column(pairs, 0),
      trainIdx: column(pairs, 1),
      distance: SCORES,
    },
    "names of one's own": { corner_left: from, corner_right: to, distances: SCORES },
  };
  it.each(Object.entries(scored))("%s", async (_, arrays) => {
    const { document, warnings } = await open(npz(arrays));
    expect(pointsToRows(document.points)).toEqual(ROWS);
    expect([...document.scores!]).toEqual(SCORES);
    expect([document.labelSource, warnings]).toEqual(["none", []]);
  });

  const [points1, points2] = [plusOne(keypoints0), plusOne(keypoints1)];
  it.each(
    Object.entries({
      "N × 1 × 2": npz({ src_pts: from.map((it) => [it]), dst_pts: to.map((it) => [it]) }),
      "N × 2 × 2": npz({ matches: from.map((point, row) => [point, to[row]]) }),
      "a list for each axis": npz(
        Object.fromEntries(["x0", "y0", "x1", "y1"].map((name, at) => [name, column(ROWS, at)])),
      ),
      "2 × N × 2": npz({ data: [from, to] }),
      "indices from the second view": npz({
        keypoints0,
        keypoints1,
        matches10: pairs.map((pair) => pair.toReversed()),
      }),
      "indices both ways": npz({
        keypoints0,
        keypoints1,
        matches10: matches1,
        matches01: matches0,
      }),
      "indices of any name": npz({ keypoints0, keypoints1, assignment: matches0 }),
      "unnamed arrays": npz({ arr_0: keypoints0, arr_1: keypoints1, arr_2: pairs }),
      cpselect: mat({ fixedPoints: plusOne(to), movingPoints: plusOne(from) }),
      cpstruct: mat({
        inputPoints: points1,
        basePoints: points2,
        inputBasePairs: plusOne([...pairs, [0, 0]]),
        isInputPredicted: list(30, (i) => [Number(i === 0)]),
        isBasePredicted: list(30, () => [0]),
      }),
      matchFeatures: mat({
        points1: points1.toReversed(),
        points2,
        valid_points1: points1,
        valid_points2: points2,
        indexPairs: plusOne(pairs),
      }),
      "Python's indices in a .mat": mat({ kpts0: points1, kpts1: points2, matches0: [matches0] }),
    }),
  )("%s", async (_, file) => expect(await rowsOf(file)).toEqual(ROWS));

  it("N × 5, with scores or labels", async () => {
    const withFifth = (fifth: number[]) =>
      open(npz({ data: ROWS.map((row, i) => [...row, fifth[i]]) }));
    const scored = await withFifth(SCORES);
    expect(pointsToRows(scored.document.points)).toEqual(ROWS);
    expect([...scored.document.scores!]).toEqual(SCORES);
    expect(scored.warnings).toEqual([expect.stringContaining("read as scores")]);
    const labels = list(24, (i) => i % 2);
    expect([...(await withFifth(labels)).document.labels]).toEqual(labels);
  });

  it.each(["surf-points.mat", "surf-points-v73.mat"])("the objects in %s", async (name) => {
    expect(await rowsOf(fixture(name))).toEqual(SAMPLE.rows);
  });

  it("OpenCV's FileStorage, nested or flat, and as Pairfit writes it", async () => {
    const [kp1, kp2] = [keypoints0, keypoints1].map((all) =>
      all.map((it) => [...it, 3, 90, 0.1, 2, -1]),
    );
    const lists = Object.entries({ kp1, kp2, matches: pairs.map((pair) => [...pair, 0, 7.5]) });
    const channels = (rows: number[][]) =>
      `type_id="opencv-matrix">\n  <rows>24</rows>\n  <cols>1</cols>\n  <dt>"2f"</dt>\n  <data>\n    ${rows.flat().join(" ")}</data>`;
    const yaml = (entries: string[]) => ["%YAML:1.0", "---", 'photo: "a 1.png"', ...entries];
    const xml = (entries: string[]) => [
      '<?xml version="1.0"?>',
      "<opencv_storage>",
      ...entries,
      "</opencv_storage>",
    ];
    for (const lines of [
      yaml(
        lists.flatMap(([name, rows]) => [
          `${name}:`,
          ...rows.map((row) => `   - [ ${row.join(", ")} ]`),
        ]),
      ),
      yaml(lists.map(([name, rows]) => `${name}: [ ${rows.flat().join(", ")} ]`)),
      yaml([`pts1: [ ${from.flat().join(", ")} ]`, `pts2: [ ${to.flat().join(",\n    ")} ]`]),
      xml(
        lists.map(
          ([name, rows]) =>
            `<${name}>${rows.map((row) => `\n  <_>\n    ${row.join(" ")}</_>`).join("")}</${name}>`,
        ),
      ),
      xml([`<src ${channels(from)}</src>`, `<dst ${channels(to)}</dst>`]),
    ]) {
      expect(await rowsOf(textFile(lines.join("\r\n"), "saved"))).toEqual(ROWS);
    }
    const { points, labels, scores } = curatedDocument();
    const { document } = await open((await write("x.yml", curatedDocument())).files[0]);
    expect(document).toMatchObject({ points, labels, scores });
  });

  it("a batch offers its pairs", async () => {
    const stacked = npz({
      keypoints: [
        [keypoints1, keypoints0],
        [keypoints0, keypoints1],
      ],
      matches: [
        [matches1.map(() => -1).with(4, 0), matches0],
        [matches0, matches1],
      ],
    });
    const listed = npz({
      keypoints0: [[1, 2], ...from],
      keypoints1: [[3, 4], ...to],
      batch_indexes: list(25, (i) => Math.min(i, 1)),
    });
    for (const file of [stacked, listed]) {
      expect(await readPair(file)).toMatchObject({
        pairs: [{ matchCount: 1 }, { matchCount: 24 }],
      });
      expect(await rowsOf(file, { pair: "2" })).toEqual(ROWS);
    }
  });

  describe("Hugging Face's raw output", () => {
    const filled = list(30, () => 1);

    it("of EfficientLoFTR, where a keypoint lies in the slot of its partner's cell", async () => {
      const slots = (partners: number[], points: number[][]) =>
        partners.map((cell) => points[cell] ?? [632, -8]);
      const { document, warnings } = await open(
        npz({
          keypoints: [[slots(matches1, keypoints0), slots(matches0, keypoints1)]],
          matches: [[matches1, matches0]],
          matching_scores: [[matches1.map((cell) => sure0[cell] ?? 0), sure0]],
        }),
      );
      const order = matches1.filter((cell) => cell >= 0).map((cell) => cell - 3);
      expect(pointsToRows(document.points)).toEqual(order.map((row) => ROWS[row]));
      expect([...document.scores!]).toEqual(order.map((row) => SCORES[row]));
      expect(warnings).toEqual([]);
    });

    it("whose indices disagree is paired in order, with a warning", async () => {
      const padded = <Value>(values: Value[], gap: Value) => [
        [gap, ...values],
        [...values, gap],
      ];
      const [[first], [, second]] = [from, to].map((points) => padded(points, [0, 0]));
      const cells = padded(
        list(24, (i) => (i * 5) % 24),
        -1,
      );
      const { document, warnings } = await open(
        npz({ keypoints: [[first, second]], matches: [cells] }),
      );
      expect(pointsToRows(document.points)).toEqual(ROWS);
      expect(warnings).toEqual([expect.stringContaining("paired in their order")]);
    });

    it("loses its matches with padding", async () => {
      const mask = [filled.with(pairs[0][0], 0), filled.with(pairs[1][1], 0)];
      const arrays = { keypoints: [keypoints0, keypoints1], matches: [matches0, matches1], mask };
      expect(await rowsOf(npz(arrays))).toEqual(ROWS.slice(2));
    });

    it("of a batch that LightGlue did not prune", async () => {
      const keypoints = [
        [keypoints1, keypoints0],
        [keypoints0, keypoints1],
      ];
      const file = npz({ keypoints, matches: [matches1, matches0, matches0, matches1] });
      expect(await rowsOf(file, { pair: "2" })).toEqual(ROWS);
    });

    it("is refused without its matches", async () => {
      const file = npz({ keypoints: [keypoints0, keypoints1], mask: [filled, filled] });
      expect(await refusal(file)).toContain("not which keypoints match");
      expect(await rowsOf(file, { arrays: "keypoints0,keypoints1" })).toHaveLength(30);
    });
  });

  it("a dense warp is thinned where it is certain", async () => {
    const grid = <Value>(cell: (u: number, v: number) => Value) =>
      list(128, (y) => list(256, (x) => cell((x + 0.5) / 128 - 1, (y + 0.5) / 64 - 1)));
    const certainty = grid((u) => (u < 0 ? 0.75 : 0.25));
    for (const arrays of [
      { warp: [grid((u, v) => [u, v, u / 2, -v])], certainty: [certainty] },
      { warp_AB: grid((u, v) => [u / 2, -v]), overlap_AB: certainty },
    ]) {
      const { document, warnings } = await open(npz(arrays));
      const rows = pointsToRows(document.points);
      expect(rows).toHaveLength(64 * 64);
      expect(rows.every(([u, v, x, y]) => u < 0 && x === u / 2 && y === -v)).toBe(true);
      expect(new Set(document.scores)).toEqual(new Set([0.25]));
      expect(warnings).toEqual([expect.stringContaining("4,096 of its matches")]);
    }
  });

  it("QGIS's control points, onto a map or another image", async () => {
    const file = (head: string, map: (x: number, y: number) => number[]) => {
      const lines = ROWS.map(([x, y, u, v]) => [...map(u, v), x + 0.5, -y - 0.5, 1].join());
      return textFile([head, ...lines, "1,1,1,-1,0"].join("\r\n"), "scan.tif.points");
    };
    const onImage = await open(
      file("mapX,mapY,pixelX,pixelY,enable", (u, v) => [u + 0.5, -v - 0.5]),
    );
    expect(pointsToRows(onImage.document.points)).toEqual(ROWS);
    expect(onImage.warnings).toEqual([expect.stringContaining("1 disabled point")]);
    expect(onImage.photoSources).toMatchObject([{ path: "scan.tif" }, null]);
    const head = '#CRS: GEOGCRS["WGS 84",ID["EPSG",4326]]\nmapX,mapY,sourceX,sourceY,enable';
    expect(await rowsOf(file(head, (u, v) => [u, -v]))).toEqual(
      ROWS.map(([x, y, u, v]) => [x, y, u, -v]),
    );
  });
});

describe("indices are not coordinates", () => {
  const lines = (rows: number[][]) => rows.map((row) => row.join()).join("\n");
  const framed = (points: number[][]) => points.map((point) => [...point, 2.5, 0.1]);
  it.each([
    [npz({ matches: pairs, scores: sure, matches0, matches1 }), "not the keypoints"],
    [npz({ matches0, matching_scores0: sure0 }), "not the keypoints"],
    [npz({ keypoints0, matches01: pairs }), "not the keypoints"],
    [npz({ matches: pairs.map((pair) => [...pair, 0, 7.5]) }), "not the keypoints"],
    [npz({ data: pairs }), "If they are points, give --arrays data"],
    [mat({ indexPairs: pairs.slice(0, 5) }), "not the keypoints"],
    [textFile(`queryIdx,trainIdx\n${lines(pairs)}`), "indices of matched keypoints"],
    [textFile(`sourceX,sourceY,worldX,worldY\n${lines(ROWS)}`), "the other view's x"],
  ])("case %#", async (file, message) => expect(await refusal(file)).toContain(message));

  it("unless the user says so", async () => {
    expect(await rowsOf(npz({ data: pairs }), { arrays: "data" })).toEqual(pairs);
    expect(await rowsOf(npz({ data: pairs }), { model: "line" })).toEqual(pairs);
  });

  it.each([
    [{ here: from, there: to }, "here,there"],
    [{ pts1: to, pts2: from, xy1: from, xy2: to }, "xy1,xy2"],
    [{ pts1: from, pts2: to, matches: pairs }, "pts1,pts2"],
    [
      { kp1: keypoints0, kp2: keypoints1, matches: pairs.slice(1), good_matches: pairs },
      "kp1,kp2,good_matches",
    ],
    [{ p: keypoints0, q: keypoints1, m: pairs }, "p,q,m"],
    [{ fa: framed(keypoints0), fb: framed(keypoints1), matches: pairs }, "fa,fb,matches"],
  ])("a choice of arrays is the user's, case %#", async (contents, arrays) => {
    expect(await refusal(npz(contents))).toContain(`--arrays ${arrays}`);
    expect(await rowsOf(npz(contents), { arrays })).toEqual(ROWS);
    expect(await refusal(npz(contents), { arrays: "typo" })).toContain('no array "typo"');
  });
});

describe("coordinates that are not pixels", () => {
  const sides = [640, 480, 800, 600];
  const photos = [
    photo("a.jpg", { width: 640, height: 480 }),
    photo("b.jpg", { width: 800, height: 600 }),
  ] as const;

  it.each([
    ["-1..1", (value: number, side: number) => (2 * value + 1) / side - 1],
    ["0..1", (value: number, side: number) => value / side],
  ] as const)("from %s are named and mapped, in any format", async (coordinates, normalise) => {
    const data = ROWS.map((row) => row.map((value, axis) => normalise(value, sides[axis])));
    for (const file of [npz({ data }), mat({ data })]) {
      const reading = await open(file);
      expect(explainCoordinateMismatch(reading.document.points, photos, reading.origin)).toContain(
        `--coordinates ${coordinates}.`,
      );
      const { points } = alignWithPhotos(reading, photos, { coordinates });
      expectClose(points.coordinates, ROWS.flat());
      const attached = {
        ...reading.document,
        photos: photos.map((it) => ({ ...it, name: it.path, sha256: "" })),
      };
      expectClose(
        mapOntoPhotos(attached as unknown as PairDocument, coordinates).points.coordinates,
        ROWS.flat(),
      );
      expect(explainCoordinateMismatch(points, photos)).toBeNull();
      expect(() => alignWithPhotos(reading, [null, null], { coordinates })).toThrow("both photos");
    }
  });

  it("of larger or smaller photos are named", () => {
    const scaled = (by: number) =>
      pointsFromRows(
        [...ROWS, ...ROWS, ...ROWS].map((row) => row.map((value) => by * value)),
        4,
      );
    expect(explainCoordinateMismatch(scaled(2), photos)).toMatch(
      /outside the first photo.*--matched-size/,
    );
    expect(explainCoordinateMismatch(scaled(0.4), photos)).toMatch(
      /top-left quarter.*--matched-size/,
    );
  });
});
