import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import { pointsToRows } from "../../../core/points.ts";
import { fixture, open, refusal, SAMPLE } from "./samples.ts";

const SCORES = SAMPLE.rows.map((_, row) => row / 16);

describe("HDF5 from h5py", () => {
  it("offers each group that holds matches", async () => {
    expect(await readPair(fixture("groups.h5"))).toMatchObject({
      pairs: ["half", "records", "views"].map((key) => ({ key, matchCount: 12 })),
    });
  });

  it.each([
    ["half", SAMPLE.labels, ["wall", "façade"]],
    ["records", SAMPLE.labels, [null, null]],
    ["views", SAMPLE.labels.map(Math.sign), [null]],
  ])("reads %s with NumPy's origin, whatever the file is called", async (pair, labels, names) => {
    const file = { ...fixture("groups.h5"), name: "groups.mat" };
    const { document, warnings } = await open(file, { pair }, { models: false });
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
    expect([...document.labels]).toEqual(labels);
    expect(document.structures.map(({ name }) => name)).toEqual(names);
    expect(warnings).toEqual([]);
  });

  it("joins views that lie in groups of their own", async () => {
    expect(pointsToRows((await open(fixture("views.h5"))).document.points)).toEqual(SAMPLE.rows);
  });

  it("tells a compression that it lacks from damage", async () => {
    expect(await refusal(fixture("lzf.h5"))).toContain("compressed with lzf");
    const { bytes } = fixture("views.h5");
    expect(await refusal({ name: "cut.h5", bytes: bytes.subarray(0, 900) })).toContain("damaged");
  });
});

describe("hloc", () => {
  const [features, matches] = [fixture("features.h5"), fixture("matches.h5")];

  it("offers the pairs of both its layouts", async () => {
    expect(await readPair(matches, {}, { companions: [features] })).toMatchObject({
      pairs: [
        { key: "1-2", title: "a.jpg and b_2.jpg", matchCount: 12 },
        { key: "2-1", title: "b_2.jpg and a.jpg", matchCount: 1 },
      ],
    });
  });

  it("reads the matches with their scores and images, from the files in either order", async () => {
    for (const [file, other] of [
      [features, matches],
      [matches, features],
    ]) {
      const { document } = await open(file, { pair: "1-2" }, { companions: [other] });
      expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
      expect([...document.scores!]).toEqual(SCORES);
      expect(document.sourceImages[0]).toEqual({
        name: "day_1/a.jpg",
        size: { width: 200, height: 100 },
      });
    }
  });

  it("takes a dense matcher's own points, and not its indices", async () => {
    const { document } = await open(fixture("dense.h5"));
    expect(pointsToRows(document.points)).toEqual(SAMPLE.rows);
    expect([...document.scores!]).toEqual(SCORES);
  });

  it("asks for the other file, or the right one", async () => {
    expect(await refusal(features)).toContain("needs the file of matches");
    expect(await refusal(matches)).toContain("needs the file of features");
    const read = (...companions) => readPair(matches, { pair: "1-2" }, { companions });
    await expect(read(fixture("views.h5"))).rejects.toThrow("views.h5 lack the images");
    await expect(read(features, features)).rejects.toThrow("Give only the features");
  });
});
