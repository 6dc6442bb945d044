import { describe, expect, it } from "vitest";
import { alignWithPhotos } from "../../../core/formats/align.ts";
import { pointsToRows, rowOf } from "../../../core/points.ts";
import { npz } from "./array-files.ts";
import { fixture, open, photo, refusal, SAMPLE } from "./samples.ts";

describe("NumPy files", () => {
  it.each(["superglue.npz", "lightglue.npz", "loftr.npz"])(
    "%s, with confidence as a score",
    async (name) => {
      const { document } = await open(fixture(name));
      expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
      expect([...document.scores!]).toEqual(SAMPLE.rows.map((_, row) => row / 16));
      expect(document.labelSource).toBe("none");
    },
  );

  it("a lone array", async () => {
    expect(pointsToRows((await open(fixture("matches.npy"))).document.points)).toEqual(SAMPLE.rows);
  });

  it("scales SuperGlue's points to the photos about their corners", async () => {
    expect((await open(fixture("superglue.npz"))).warnings).toEqual([
      expect.stringContaining("--matched-size"),
    ]);
    const size = { width: 200, height: 100 };
    const options = { matchedSize: [size, size] as const };
    const reading = await open(fixture("superglue.npz"), options);
    expect(reading.warnings).toEqual([]);
    const photos = [
      photo("a.jpg", { width: 400, height: 300, orientation: 6 }),
      photo("b.jpg", size),
    ] as const;
    expect([...rowOf(alignWithPhotos(reading, photos, options).points, 0)]).toEqual([
      20.5, 121, 15, 50,
    ]);
    expect(() => alignWithPhotos(reading, [null, null], options)).toThrow("both photos");
  });

  it("mentions a list that may be labels under another name", async () => {
    const { warnings } = await open(
      npz({
        data: [
          [1, 2, 3, 4],
          [5, 6, 7, 8],
        ],
        part: [1, 2],
      }),
    );
    expect(warnings).toEqual([expect.stringContaining("no use for part (2)")]);
  });

  it("refuses pickles", async () => {
    expect(await refusal(fixture("pickled.npz"))).toContain("mkpts0 (pickled Python objects)");
  });

  it.each<[Parameters<typeof npz>[0], string]>([
    [{ weights: [1, 2, 3] }, "holds weights (3). Expected mkpts0"],
    [
      {
        mkpts0: [[1, 2]],
        mkpts1: [
          [1, 2],
          [3, 4],
        ],
      },
      "differ in length",
    ],
    [{ keypoints0: [[1, 2]], keypoints1: [[3, 4]], matches: [5] }, "keypoint 5"],
  ])("refuses other arrays, case %#", async (arrays, message) => {
    expect(await refusal(npz(arrays))).toContain(message);
  });
});
