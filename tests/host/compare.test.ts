import { decode, encode } from "fast-png";
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { writeNpy } from "../../core/formats/numpy/npy.ts";
import { defaultColour } from "../../core/project/palette.ts";
import { formatComparison } from "../../host/cli/comparison-table.ts";
import { drawComparison, findInputs, runComparison } from "../../host/cli/comparison.ts";
import { isOwnOutput } from "../../host/storage/own-output.ts";
import { mat, npz } from "../core/formats/array-files.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { HEIGHT, matchRows, table, WIDTH } from "./fixtures/samples.ts";

/** Two planes of 40 matches, on the left and on the right, and 20 outliers. */
const ROWS = matchRows();
const TRUTH = ROWS.map((row) => row[4]);

/** It numbers the planes the other way round, and takes 5 matches for outliers. */
const FOUND = TRUTH.map((label, row) => (row < 5 ? 0 : [0, 2, 1][label]));

const withLabels = (labels: number[]) => ROWS.map((row, at) => row.with(4, labels[at]));
const npy = (values: number[]) =>
  writeNpy({ name: "", shape: [values.length], values: Int32Array.from(values) });

function mask(labelAt: (u: number) => number, shrink = 1) {
  const [width, height] = [WIDTH / shrink, HEIGHT / shrink];
  const data = new Uint8Array(width * height).map((_, at) => labelAt((at % width) / width));
  return encode({ width, height, data, channels: 1 });
}

/** The first file, or the first folder, is the truth. */
async function compare(files: Record<string, string | Uint8Array>, options = {}, names?: string[]) {
  const at = folderWith(files);
  const [truth, ...results] = new Set(Object.keys(files).map((name) => at(name.split("/")[0])));
  const inputs = await findInputs(truth, results, names);
  const comparison = await runComparison(inputs, options);
  const as = (format) => formatComparison(comparison, format);
  const figure = async (path: string) => {
    const written = [];
    await drawComparison(inputs, comparison, { path, views: [0] }, async (name, bytes) => {
      written.push({ name, bytes });
    });
    return written;
  };
  return { ...JSON.parse(as("json")), warnings: comparison.warnings.join("\n"), as, figure };
}

describe("a result", () => {
  const data = [0, 1, 2, 3].map((axis) => ROWS.map((row) => row[axis] + 1));
  const floats = FOUND.map((label) => label.toExponential(18));
  const indexed = FOUND.map((label, row) => `${row},${label}`);
  const both = ROWS.map((row, at) => [...row, FOUND[at]].join());

  test.each(
    Object.entries({
      "savetxt.txt": floats.join("\n"),
      "row.csv": floats.join(),
      "python-list.txt": JSON.stringify(FOUND),
      "unnamed-series.csv": ["0", ...FOUND].join("\n"),
      "named-series.csv": ["cluster,", ...FOUND.map((label) => `${label},`)].join("\r\n"),
      "sorted-series.csv": [",0", ...indexed.toReversed()].join("\n"),
      "r.txt": ['"x"', ...FOUND.map((label, row) => `"${row + 1}" ${label}`)].join("\n"),
      "words.txt": FOUND.map((label) => ["outlier", "wall", "door"][label]).join("\n"),
      "beside-truth.csv": ["gt,pred", ...FOUND.map((label, row) => `${TRUTH[row]},${label}`)].join(
        "\n",
      ),
      "frame.csv": ["x1,y1,x2,y2,label,y_pred", ...both.toReversed()].join("\n"),
      "unknown-names.csv": table(withLabels(FOUND).toReversed()).replace("x1,y1,x2,y2", "a,b,c,d"),
      "matlab-origin.csv": table(
        FOUND.map((label, row) => [...data.map((it) => it[row]), label]).toReversed(),
      ),
      "minus-one.npy": npy(FOUND.map((label) => label - 1)),
      "among-others.npz": npz({ residuals: FOUND.map((label) => label + 0.5), groups: FOUND })
        .bytes,
      "column.mat": mat({ C: FOUND.map((label) => [label]), seconds: [[3]] }).bytes,
      "workspace.mat": mat({ data, label: [TRUTH], pred: [FOUND] }).bytes,
      "own-order.mat": mat({ data: data.map((it) => it.toReversed()), C: [FOUND.toReversed()] })
        .bytes,
    }),
  )("is read from %s", async (name, content) => {
    const { results } = await compare({
      "truth.mat": mat({ data, label: [TRUTH] }).bytes,
      [name]: content,
    });
    expect(results).toMatchObject([{ errorPercent: 5, compared: 100, unpaired: 0, extra: 0 }]);
  });

  test.each([
    ["short.txt", FOUND.slice(1).join("\n"), "short.txt has 99 labels, but truth.csv has 100 rows"],
    ["scores.txt", FOUND.with(2, 0.5).join("\n"), "scores.txt: line 3 has the label 0.5"],
    ["two.npz", npz({ groups: FOUND, s: TRUTH }).bytes, "any of which may be the labels"],
    ["bare.csv", ROWS.map((row) => row.slice(0, 4)).join("\n"), "bare.csv holds no labels"],
    ["other.csv", table(matchRows().map((row) => row.with(0, row[0] + 9))), "labels other matches"],
    ["few.csv", table(ROWS.map((row, at) => row.with(0, row[0] + (at > 2 ? 9 : 0)))), "only 3 of"],
  ])("is refused in %s, and the others are scored", async (name, content, message) => {
    const { results, errors } = await compare({
      "truth.csv": table(),
      [name]: content,
      "good.npy": npy(FOUND),
    });
    expect(results).toMatchObject([{ errorPercent: null }, { name: "good", errorPercent: 5 }]);
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  test("that lacks rows says how many, and does not pass for the best", async () => {
    const files = {
      "truth.csv": table(),
      "inliers.csv": table([...withLabels(FOUND).filter((row) => row[4] > 0), [1, 2, 3, 4, 1]]),
      "all.npy": npy(FOUND),
      "none.npy": npy(FOUND.map(() => 0)),
    };
    const { results, warnings, as } = await compare(files);
    expect(results[0]).toMatchObject({ errorPercent: 0, compared: 75, unpaired: 25, extra: 1 });
    expect(warnings).toMatch(/25 of the truth's 100 rows could not be paired.*\n.*1 of its rows/);
    expect(as("latex")).toMatch(/inliers & 0.00\\rlap.*\nall & \\textbf\{5.00\}/);
    const filled = await compare(files, { unpairedAsOutliers: true });
    expect(filled.results[0]).toMatchObject({ errorPercent: 5, compared: 100, unpaired: 25 });
    expect(filled.as("text")).not.toContain("*");
  });
});

describe("a mask", () => {
  const halves = (u: number) => (u < 0.5 ? 0 : 255);

  test("is scored at the inliers, with its background as a structure", async () => {
    const byMask = await compare({ "truth.csv": table(), "halves.png": mask(halves) });
    expect(byMask.results).toMatchObject([{ errorPercent: 0, compared: 80, skippedOutliers: 20 }]);
    expect(byMask.as("csv")).toMatch(/,Skipped outliers\nhalves,0.00,.*,20$/);
    const ofRows = await compare({
      "truth.png": mask(halves),
      "found.csv": table(withLabels(FOUND.with(9, 1))),
    });
    expect(ofRows.results).toMatchObject([{ wrong: 1, compared: 75, skippedOutliers: 25 }]);
  });

  test("is scored by pixel against a mask of any size, without the void", async () => {
    const { results, errors } = await compare({
      "truth.png": mask((u) => (u < 0.5 ? 0 : u < 0.75 ? 1 : 255)),
      "found.png": mask((u) => (u < 0.25 ? 3 : 0), 2),
      "square.png": encode({ width: 20, height: 20, data: new Uint8Array(400), channels: 1 }),
    });
    expect(results[0].errorPercent).toBeCloseTo(100 / 3, 10);
    expect(errors).toEqual([expect.stringContaining("is 20 × 20, but truth.png is 240 × 160")]);
  });
});

describe("folders", () => {
  test("have means over the scenes that all methods have, and every format says so", async () => {
    const { results, commonScenes, warnings, as } = await compare({
      "truth/a_truth.csv": table(),
      "truth/a_g12_truth.csv": table(),
      "truth/b_truth.csv": table(),
      "one/a_pred.npy": npy(FOUND),
      "one/a_g12_pred.npy": npy(TRUTH),
      "one/b_pred.npy": npy(TRUTH.map(() => 0)),
      "one/b_g13_pred.npy": npy(TRUTH),
      "two/a/labels.npy": npy(FOUND),
      "two/a_g12/labels.npy": npy(FOUND),
    });
    expect(commonScenes).toEqual(["a", "a_g12"]);
    expect(results).toMatchObject([
      { name: "one", errorPercent: 2.5, missingScenes: [], extraScenes: ["b_g13_pred"] },
      { name: "two", errorPercent: 5, missingScenes: ["b"], extraScenes: [] },
    ]);
    expect(warnings).toMatch(
      /one: there is no truth for b_g13_pred.\n.*two: it has no file for b./,
    );
    expect(as("csv").split("\n")).toEqual([
      "Scene / error (%),one,two",
      "a,5.00,5.00",
      "a_g12,0.00,5.00",
      "b,80.00,",
      "Mean (2 of 3 scenes),2.50,5.00",
      "Median (2 of 3 scenes),2.50,5.00",
    ]);
    expect(as("text")).toMatch(/^Mean \(2 of 3 scenes\) +2.50 +5.00$/m);
    expect(as("latex")).toContain("Mean (2 of 3 scenes) & \\textbf{2.50} & 5.00 \\\\");
  });

  test("with two runs in one are refused", async () => {
    const files = { "truth/a.csv": table(), "m/a_1.npy": npy(FOUND), "m/a_2.npy": npy(FOUND) };
    await expect(compare(files)).rejects.toThrow("holds both *_1 and *_2");
  });

  test("share a method's outlier label, also with a scene in which it found no outlier", async () => {
    const files = {
      "truth/a.csv": table(),
      "truth/b.csv": table(),
      "m/a.npy": npy(TRUTH.map((label) => label - 1)),
      "m/b.npy": npy(TRUTH.map((label) => Number(label !== 1))),
    };
    const errorsOf = ({ results }) => results[0].scenes.map((scene) => scene.errorPercent);
    expect(errorsOf(await compare(files))).toEqual([0, 20]);
    expect(errorsOf(await compare(files, { outlierLabel: 0 }))).toEqual([40, 60]);
  });
});

test("clusters of tracks may count from 0, but a few outliers among them are no cluster", async () => {
  const tracks = ROWS.slice(0, 80).map((row) => [row[0], row[1], ...row].join());
  const { results } = await compare({
    "truth.csv": ["x1,y1,x2,y2,x3,y3,label", ...tracks].join("\n"),
    "clusters.npy": npy(TRUTH.slice(0, 80).map((label) => 2 - label)),
    "outliers.npy": npy(FOUND.slice(0, 80)),
  });
  expect(results).toMatchObject([
    { wrong: 0, found: 2, outlierLabel: -1 },
    { wrong: 5, found: 2, outlierLabel: 0 },
  ]);
});

test("names stay text, and a table is known for Pairfit's own until somebody adds to it", async () => {
  const files = { "truth.csv": table(), "a.npy": npy(FOUND), "b.npy": npy(FOUND) };
  const { as, figure } = await compare(files, {}, ["[a]_b&50%\\input{x}--~", '=1,"<b>"']);
  expect(as("latex")).toContain(
    String.raw`{[}a]\_b\&50\%\textbackslash{}input\{x\}{-}-\textasciitilde{} &`,
  );
  expect(as("csv")).toContain(`\n"'=1,""<b>""",5.00`);
  const [{ bytes }] = await figure("x.svg");
  expect(Buffer.from(bytes).toString()).toContain(">=1,&quot;&lt;b&gt;&quot;: 5.00% error</text>");
  for (const format of ["text", "csv", "latex", "json"]) {
    expect(isOwnOutput(Buffer.from(`${as(format)}\n`)), format).toBe(true);
  }
  expect(isOwnOutput(Buffer.from(`${as("latex")}\n\\caption{Errors}\n`))).toBe(false);
});

test("a figure gives a structure one colour, whatever each method calls it", async () => {
  const split = FOUND.map((label, row) => (row >= 70 && row < 80 ? 9 : label));
  const { figure } = await compare({ "truth/a.csv": table(), "m/a.npy": npy(split) });
  const [{ name, bytes }] = await figure("x.svg");
  const svg = Buffer.from(bytes).toString();
  const markers = [0, 1, 2, 3].map((label) => svg.split(`"#marker-${label}"`).length - 1);
  expect([name, markers]).toEqual(["x-a.svg", [20 + 25, 40 + 35, 40 + 30, 10]]);
  expect(svg.match(/(?<=<text [^>]*>)[^<]*/g)).toEqual([
    ...["Ground truth", "m: 15.00% error"],
    ...["Plane 1", "Plane 2", "Extra 1", "Outliers", "Mislabelled"],
  ]);

  const masks = await compare({
    "truth.png": mask((u) => (u < 0.5 ? 0 : 255)),
    "inverse.png": mask((u) => (u < 0.5 ? 255 : 0)),
  });
  const [{ bytes: ofMasks }] = await masks.figure("x.svg");
  const pictures = Buffer.from(ofMasks)
    .toString()
    .match(/(?<=base64,)[^"]*/g);
  const colours = pictures.flatMap((picture) => {
    const pixels = Buffer.from(decode(Buffer.from(picture, "base64")).data);
    return [pixels.subarray(0, 3), pixels.subarray(-3)].map((rgb) => `#${rgb.toString("hex")}`);
  });
  expect(colours).toEqual([1, 2, 1, 2].map(defaultColour));
});

test("the command prints results in the order given, and keeps a file that is not its own", async () => {
  const at = folderWith({ "truth.csv": table(), "z.npy": npy(FOUND), "a.csv": table() });
  const run = (...args: string[]) => runCli(["compare", "truth.csv", "z.npy", ...args], at());
  const { stdout, stderr, status } = await run("absent.csv", "a.csv", "--json");
  expect(JSON.parse(stdout).results).toMatchObject([
    { name: "z", errorPercent: 5 },
    { name: "absent", errorPercent: null },
    { name: "a", errorPercent: 0 },
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining("absent.csv could not be read")]);

  writeFileSync(at("paper.tex"), "\\section{Results}\n");
  expect(await run("-o", "paper.tex")).toMatchObject({ status: 1, stdout: "" });
  expect(readFileSync(at("paper.tex"), "utf8")).toBe("\\section{Results}\n");
});
