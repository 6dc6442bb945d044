import { describe, expect, it } from "vitest";
import { pointsToRows } from "../../../core/points.ts";
import { curatedDocument, open, refusal, textFile, textOf, write } from "./samples.ts";

const ROWS = Array.from({ length: 9 }, (_, i) => [
  1200.5 + i,
  20.25 * i + 0.125,
  -3.5 - i,
  7.75 + i * i,
]);
const LABELS = [1, 0, 2, 1, 0, 2, 2, 1, 1];

type Spell = (row: number[], label: number, index: number) => string;
const body = (spell: Spell = (row, label) => [...row, label].join()) =>
  `${ROWS.map((row, index) => spell(row, LABELS[index], index)).join("\n")}\n`;
const HEADER = "x1,y1,x2,y2,label\n";
const CLEAN = HEADER + body();
const withCommas = (text: string, delimiter: string) =>
  text.replaceAll(",", delimiter).replaceAll(".", ",");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("a table reads the same", () => {
  it.each<[string, string | Uint8Array]>([
    ["with a header", CLEAN],
    ["with none", body()],
    [
      "in any order and case",
      `Label,Y2,X2,Y1,X1\n${body((row, label) => [label, ...row.toReversed()].join())}`,
    ],
    ["with views from 0", `x0,y0,x1,y1,cluster\n${body()}`],
    [
      "with views in words",
      `dst_x,dst_y,src_x,src_y,gt\n${body(([a, b, c, d], label) => [c, d, a, b, label].join())}`,
    ],
    ["with primes", `u,v,u',v',class\n${body()}`],
    ["with units", `x1 (px),y1 (px),x2 (px),y2 (px),label\n${body()}`],
    [
      "with units and spaces",
      `x1 [px] y1 [px] x2 [px] y2 [px] label\n${body().replaceAll(",", " ")}`,
    ],
    ["with semicolons", CLEAN.replaceAll(",", ";")],
    ["with tabs", CLEAN.replaceAll(",", "\t")],
    ["with padded commas", CLEAN.replaceAll(",", " , ")],
    [
      "with aligned columns",
      body((row, label) => [...row, label].map((v) => `${v}`.padStart(10)).join("")),
    ],
    ["with decimal commas and semicolons", withCommas(CLEAN, ";")],
    ["with decimal commas and tabs", withCommas(body(), "\t")],
    ["with decimal commas and spaces", withCommas(body(), " ")],
    [
      "with quoted decimal commas",
      body((row, label) => `"${withCommas([...row, label].join(), '"|"').replaceAll("|", ",")}"`),
    ],
    ["with thousands set apart", withCommas(CLEAN, ";").replaceAll("\n120", "\n1.20")],
    ["with a typeset minus", CLEAN.replaceAll("-", "−")],
    ["with a byte-order mark", `\ufeff${CLEAN}`],
    ["in UTF-16", utf16(`\ufeff${CLEAN}`)],
    ["in big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    [
      "in a code page",
      Buffer.from(`Façade – été\n${CLEAN}`, "latin1").map((b) => (b === 0x13 ? 0x96 : b)),
    ],
    ["with CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["with DOS's end-of-file mark", `${CLEAN}\x1a`],
    ["with CR", CLEAN.replaceAll("\n", "\r")],
    ["under a title", `Scene 12, take 3\n\n${CLEAN}`],
    ["under a title with no header", `Matches of the north wall\n${body()}`],
    ["under Excel's hint", `sep=;\n${CLEAN.replaceAll(",", ";")}`],
    [
      "among comments",
      `# 5" tiles, x and y\n% 2,3\n${CLEAN.replace("\n1203", "\n# 1,2,3,4,0\n1203")}`,
    ],
    [
      "under NumPy's header",
      `# label x1 y1 x2 y2\n${body((row, label) => [label, ...row].map((v) => v.toExponential(18)).join(" "))}`,
    ],
    [
      "under a header that is parted differently",
      `# x2 y2 x1 y1 label\n${body(([a, b, c, d], label) => [c, d, a, b, label].join())}`,
    ],
    ["with empty rows", CLEAN.replaceAll("\n", "\n\n,,,,\n")],
    ["with trailing commas", CLEAN.replaceAll("\n", ",,\n")],
    [
      "with pandas' index",
      `,${HEADER}${body((row, label, index) => [index, ...row, label].join())}`,
    ],
    [
      "with R's row names",
      `"x1" "y1" "x2" "y2" "label"\n${body((row, label, index) => [`"${index + 1}"`, ...row, label].join(" "))}`,
    ],
    ...["V", "X", "Var", "M_"].map((stem) => [
      `under the placeholders ${stem}1…, with row names`,
      `"",${[1, 2, 3, 4, 5].map((at) => `"${stem}${at}"`)}\n${body((row, label, index) => [`"r${index}"`, ...row, label].join())}`,
    ]),
    [
      "under pandas' numbers, with its index",
      `,0,1,2,3,label\n${body((row, label, index) => [index, ...row, label].join())}`,
    ],
    [
      "with the row names of a subset in R",
      `"x1" "y1" "x2" "y2" "label"\n${body((row, label, index) => [`"${3 * index + 2}"`, ...row, label].join(" "))}`,
    ],
    ...["NA", "NaN", "", "#N/A", "<undefined>", "Outlier"].map((word) => [
      `with "${word}" for outliers`,
      body((row, label) => `${row},${label || word}`),
    ]),
    ["joined from two files", CLEAN.replace("\n1203", `\n${HEADER}1203`)],
    ["with labels as reals", body((row, label) => `${row},${label}${label === 1 ? ".0" : "e0"}`)],
    ["with -1 for outliers", body((row, label) => `${row},${label || -1}`)],
    [
      "in Progressive-X's layout",
      body(([a, b, c, d], label) => `${a + 1} ${b + 1} 1 ${c + 1} ${d + 1} 1 ${label}`),
    ],
  ])("%s", async (_, content) => {
    const { document, warnings } = await open({ name: "t.csv", bytes: Buffer.from(content) });
    expect(pointsToRows(document.points)).toEqual(ROWS);
    expect([...document.labels]).toEqual(LABELS);
    expect(document.labelSource).toBe("file");
    expect(warnings).toEqual([]);
  });
});

describe("words as labels", () => {
  const named = (outlier: string) =>
    body((row, label) => `${row},${[outlier, "wall", '"door, 2"'][label]}`);

  it.each([
    HEADER + named("outlier"),
    named("NA"),
    `x1,y1,x2,y2,class_name\n${named("")}`,
    named("0"),
    named("noise").replace("wall", "WALL."),
  ])("name the structures, case %#", async (text) => {
    const { document, warnings } = await open(textFile(text));
    const nameOf = (label: number) => document.structures.find((it) => it.label === label)?.name;
    expect(Array.from(document.labels, nameOf)).toEqual(
      LABELS.map((label) => [undefined, "wall", "door, 2"][label]),
    );
    expect([document.structures.length, warnings]).toEqual([2, []]);
  });

  it("are not a typo among numbers, or a column of ids or remarks", async () => {
    expect(await refusal(textFile(CLEAN.replace("11.75,2", "11.75,Z")))).toContain(
      'line 4 has "Z"',
    );
    const ids = Array.from({ length: 30 }, (_, row) => `${row}.5,2.5,3.5,4.5,m${row}\n`).join("");
    for (const text of [ids, ids.replace(/m(?!7)\d+/g, ""), `a,b,c,d,remark\n${named("none")}`]) {
      expect(await refusal(textFile(text))).toContain("column 5 may not be labels");
    }
  });
});

describe("an assumption comes with a warning", () => {
  it.each([
    ["labels from 0", body((row, label) => `${row},${label - 1}`), /-1 was read as outlier/],
    ["unknown names", `a,b,c,d,e\n${body()}`, /line 1 .*--columns/],
    ["pandas' numbered header", `0,1,2,3,4\n${body()}`, /line 1 .*--columns/],
    ["a count above the rows", `9\n${body()}`, /line 1 \("9"\)/],
    [
      "a column of no use",
      `id,${HEADER}${body((row, label, i) => [`m${i}`, ...row, label].join())}`,
      /"id"/,
    ],
  ])("%s", async (_, text, warning) => {
    const { document, warnings } = await open(textFile(text));
    expect(pointsToRows(document.points)).toEqual(ROWS);
    expect([...document.labels]).toEqual(LABELS);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("a fifth column of fractions is scores", async () => {
    const { document, warnings } = await open(textFile(body((row) => `${row},0.5`)));
    expect([document.labelSource, document.scores![0]]).toEqual(["none", 0.5]);
    expect(warnings).toEqual([expect.stringContaining("read as scores")]);
  });

  it("a code page is assumed for names, until it is given", async () => {
    const file = {
      name: "t.csv",
      bytes: Buffer.from("x,y,label,structure_name\n1,2,1,\x8a\xe8\n", "latin1"),
    };
    const guessed = await open(file);
    expect(guessed.document.structures[0].name).toBe("Šè");
    expect(guessed.warnings).toEqual([expect.stringContaining("--encoding")]);
    const told = await open(file, { encoding: "windows-1250" });
    expect([told.document.structures[0].name, told.warnings]).toEqual(["Šč", []]);
    expect(await refusal(file, { encoding: "klingon" })).toContain("--encoding");
  });
});

it("UTF-16 with no byte-order mark is refused by name, and read once it is given", async () => {
  const file = { name: "t.csv", bytes: utf16(CLEAN) };
  expect(await refusal(file)).toContain("--encoding utf-16le");
  const { document } = await open(file, { encoding: "utf-16le" });
  expect(pointsToRows(document.points)).toEqual(ROWS);
});

it("a stray NUL in a comment does not make a Hugin project binary", async () => {
  const script = '# a\0b\ni n"a.jpg"\ni n"b.jpg"\nc n0 N1 x1 y2 X3 Y4 t0\n';
  const { document } = await open({ name: "p.pto", bytes: Buffer.from(script) });
  expect(pointsToRows(document.points)).toEqual([[1, 2, 3, 4]]);
});

describe("a bad table is refused with its line", () => {
  it.each([
    [CLEAN.replace("1202.5", "12O2.5"), 'line 4 has "12O2.5" for x1'],
    [body().replace("1200.5", "n/a"), 'line 1 has "n/a"'],
    [CLEAN.replace("1200.5", "#DIV/0!"), 'line 2 has "#DIV/0!"'],
    [CLEAN.replace("1202.5", "1e999"), "line 4"],
    [CLEAN.replace("1202.5", "0x10"), "line 4"],
    [CLEAN.replace(",-5.5,", ",,"), "line 4 has no value for x2"],
    [CLEAN.replace("11.75,2", "11.75"), "line 4 ends before the label"],
    [body().replace("11.75,2", "11.75,2.5"), "line 3 has the label 2.5"],
    [CLEAN.replace("11.75,2", "11.75,-2"), "line 4 has the label -2"],
    [CLEAN.replace("11.75,2", "11.75,2,9"), "line 4 has 6 cells"],
    [body().replaceAll(",", " ").replace("1202.5 ", ""), "line 3 has only 4 of the 5"],
    [withCommas(CLEAN, ";").replace("1202,5", "1202.5"), "line 4.*--decimal"],
    [CLEAN.replace("1202.5", '"1202.5'), "line 4 has a quotation mark"],
    [`x,y,label,structure_name\n1,2,1,"two\nlines"\n3,?,1,\n4,5,1,\n`, 'line 4 has "\\?"'],
    [CLEAN.replaceAll(".", ","), "line 2 has 9 cells.*decimal commas"],
    ["x1 y1 x2 y2 score\n1 2 3 4 0.5\n1 3 4 0.5\n1 2 3 4 0.5\n", "line 3 ends before the score"],
    ["x1,y1,x2,y2\n1,2,3,4,0\n5,6,7,8,0\n", "line 2 has 5 cells"],
    [`x1,y1,x2,label\n1,2,3,4\n`, 'line 1 has "x2" but no y'],
    ["1 2 1 3 4 1 0\n".repeat(8) + "1 2 5 3 4 1 0\n", "line 9 .* column 3"],
  ])("case %#", async (text, message) => {
    expect(await refusal(textFile(text))).toMatch(new RegExp(message));
  });
});

describe("an ambiguous table names the option that settles it", () => {
  it.each([
    [body((row, label) => [label, ...row].join()), "label,x1,y1,x2,y2"],
    [body((row, label, index) => [index, ...row, label].join()), "_,x1,y1,x2,y2,label"],
    [body((row, label) => [...row, 0.5, label].join()), "x1,y1,x2,y2,score,label"],
    [`x,y,x,y,label\n${body()}`, "x1,y1,x2,y2,label"],
  ])("--columns, case %#", async (text, columns) => {
    expect(await refusal(textFile(text))).toContain("--columns");
    const { document } = await open(textFile(text), { columns });
    expect(pointsToRows(document.points)).toEqual(ROWS);
    expect([...document.labels]).toEqual(LABELS);
  });

  it("--decimal", async () => {
    const file = textFile("x;y\n1,234;500\n12,500;7\n");
    expect(await refusal(file)).toMatch(/line 2 has "1,234".*--decimal/);
    const read = async (decimal: "point" | "comma") =>
      (await open(file, { decimal })).document.points.coordinates[0];
    expect([await read("point"), await read("comma")]).toEqual([1234, 1.234]);
  });

  it("--model", async () => {
    expect(await refusal(textFile(CLEAN), { model: "circle" })).toContain(
      "--model homography or fundamental",
    );
  });

  it("a slip in --columns is not a column to skip", async () => {
    expect(await refusal(textFile(body()), { columns: "x1,y1,x2,y2,lable" })).toContain('"lable"');
  });
});

describe("writing", () => {
  it("keeps a name from being run as a formula, and reports what CSV cannot hold", async () => {
    const { files, leftOut } = await write("out.csv", curatedDocument());
    const [header, first] = textOf(files[0]).split("\n");
    expect(header).toBe("x1,y1,x2,y2,label,score,structure_name");
    expect(first).toMatch(/,1,0,"'=Façade <b>""north"", 建物"$/);
    expect(leftOut).toEqual([
      "models",
      "structure colours",
      "locks",
      "doubt",
      "reference labels",
      "settings",
      "review status",
      "note",
      "photos",
    ]);
  });

  it("gives unlabelled matches no column of labels", async () => {
    const { document } = await open(textFile("1 2 3 4\n"));
    expect(textOf((await write("out.tsv", document)).files[0])).toBe(
      "x1\ty1\tx2\ty2\n1\t2\t3\t4\n",
    );
  });

  it("counts Progressive-X's pixels from 1, and looks for its photos", async () => {
    const { document, photoSources } = await open(textFile("0,2.5,3,4,7\n", "wall.csv"));
    expect(textOf((await write("out.txt", document)).files[0])).toBe("1 3.5 1 4 5 1 7\n");
    expect(photoSources).toMatchObject([{ path: "wall1.*" }, { path: "wall2.*" }]);
  });
});
