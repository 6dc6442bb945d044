/** The table of `compare`, as text, CSV, LaTeX or JSON. */
import Papa from "papaparse";
import { counted } from "../../core/counting.ts";
import { isAscii } from "../../core/formats/bytes/text.ts";
import { escapeFormula } from "../../core/formats/table/cells.ts";
import { meanError } from "../../core/pipeline/evaluate-scene.ts";
import type { Score } from "../../core/pipeline/score-labelling.ts";
import type { Comparison, MethodResult } from "./comparison.ts";
import { alignColumns } from "./terminal.ts";

export type TableFormat = "text" | "csv" | "latex" | "json";

/** A name, or a number as it is printed. Null is a score that is missing. */
type Cell = string | Value | null;

interface Value {
  readonly digits: string;
  readonly isBest?: boolean;
  readonly notes?: readonly Note[];
}

interface Table {
  readonly header: readonly string[];
  readonly body: readonly (readonly Cell[])[];
  readonly footer: readonly (readonly Cell[])[];
}

/** Why an error does not cover all rows. */
const NOTES = [
  {
    mark: "*",
    latex: "*",
    text: "Without the rows that could not be paired.",
    applies: (score: Score) => score.unscored > 0,
  },
  {
    mark: "†",
    latex: "\\dagger",
    text: "Against a mask: inliers only.",
    applies: (score: Score) => score.skippedOutliers > 0,
  },
];

type Note = (typeof NOTES)[number];

export function formatComparison(comparison: Comparison, format: TableFormat): string {
  if (format === "json") return JSON.stringify(reportOf(comparison));
  const table = comparison.isOfFolders ? sceneTable(comparison) : methodTable(comparison);
  if (format === "csv") return csvOf(withCounts(table, comparison));
  return format === "latex" ? latexOf(table) : textOf(table);
}

/** For each scene, whether every method has a score for it. Only those count in a mean. */
function commonScenes({ scenes, results }: Comparison): boolean[] {
  return scenes.map((_, at) => results.every(({ scores }) => scores[at]));
}

function summaryOf(
  { scores }: MethodResult,
  common: readonly boolean[],
): { covered: Score[]; mean: number | null; median: number | null } {
  const covered = scores.flatMap((score, at) => (score && common[at] ? score : []));
  if (covered.length === 0) return { covered, mean: null, median: null };
  const errors = covered.map(({ errorPercent }) => errorPercent).sort((a, b) => a - b);
  const median = (errors[(errors.length - 1) >> 1] + errors[errors.length >> 1]) / 2;
  return { covered, mean: meanError(covered), median };
}

function reportOf(comparison: Comparison): object {
  const { truth, isOfFolders, scenes, results, errors } = comparison;
  const common = commonScenes(comparison);
  const resultOf = (result: MethodResult): object => {
    const { name, path, scores, outlierLabel, files, extraScenes } = result;
    if (!isOfFolders) return { name, path, errorPercent: null, ...scores[0], outlierLabel };
    const { mean, median } = summaryOf(result, common);
    return {
      name,
      path,
      errorPercent: mean,
      medianErrorPercent: median,
      outlierLabel,
      scenes: scenes.flatMap((scene, at) =>
        scores[at] ? { name: scene, path: files.get(scene), ...scores[at] } : [],
      ),
      missingScenes: scenes.filter((_, at) => !scores[at]),
      extraScenes,
    };
  };
  return {
    truth,
    results: results.map(resultOf),
    ...(isOfFolders && { commonScenes: scenes.filter((_, at) => common[at]) }),
    ...(errors.length > 0 && { errors }),
  };
}

/** The errors of all methods, with the least marked among those that cover all rows. */
function errorCells(
  errors: readonly { percent: number | null; of: readonly (Score | null)[] }[],
): Cell[] {
  const cells = errors.map(({ percent, of }) => {
    const notes = NOTES.filter(({ applies }) => of.some((score) => score && applies(score)));
    return percent === null ? null : { digits: percent.toFixed(2), notes };
  });
  const rivals = cells.filter((cell) => cell?.notes.length === 0);
  const least = Math.min(...rivals.map((cell) => Number(cell?.digits)));
  return cells.map(
    (cell) =>
      cell && {
        ...cell,
        isBest: rivals.length > 1 && rivals.includes(cell) && Number(cell.digits) === least,
      },
  );
}

function sceneCells({ results }: Comparison, scene: number): Cell[] {
  return errorCells(
    results.map(({ scores }) => ({
      percent: scores[scene]?.errorPercent ?? null,
      of: [scores[scene]],
    })),
  );
}

/** One scene, with a row for each method. */
function methodTable(comparison: Comparison): Table {
  const errors = sceneCells(comparison, 0);
  const body = comparison.results.map(({ name, scores: [score] }, at) => {
    const { wrong, compared, unpaired, found, expected, kappa } = score ?? {};
    const numbers = [wrong, compared, unpaired, found, expected, kappa?.toFixed(3)];
    return [
      name,
      errors[at],
      ...numbers.map((value) => (value === undefined ? null : { digits: String(value) })),
    ];
  });
  const header = [
    "Method",
    "Error (%)",
    "Wrong",
    "Compared",
    "Unpaired",
    "Found",
    "Expected",
    "Kappa",
  ];
  return { header, body, footer: [] };
}

/** A row for each scene, and a column for each method. */
function sceneTable(comparison: Comparison): Table {
  const { scenes, results } = comparison;
  const common = commonScenes(comparison);
  const count = common.filter(Boolean).length;
  const scope = count < scenes.length ? ` (${count} of ${counted(scenes.length, "scene")})` : "";
  const summaries = results.map((result) => summaryOf(result, common));
  const summary = (name: string, field: "mean" | "median"): Cell[] => [
    name + scope,
    ...errorCells(summaries.map((it) => ({ percent: it[field], of: it.covered }))),
  ];
  return {
    header: ["Scene / error (%)", ...results.map(({ name }) => name)],
    body: scenes.map((scene, at) => [scene, ...sceneCells(comparison, at)]),
    footer: [summary("Mean", "mean"), summary("Median", "median")],
  };
}

/** CSV has no place for footnotes, so each count that is not 0 throughout gets a column. */
function withCounts(table: Table, { isOfFolders, results }: Comparison): Table {
  const counts = [
    ["unpaired", "Unpaired"],
    ["skippedOutliers", "Skipped outliers"],
  ] as const;
  const series = isOfFolders
    ? results
    : [{ name: "", scores: results.map(({ scores }) => scores[0]) }];
  const columns = series.flatMap(({ name, scores }) =>
    counts
      .filter(
        ([field, title]) =>
          scores.some((score) => score?.[field]) && (isOfFolders || !table.header.includes(title)),
      )
      .map(([field, title]) => ({
        title: name ? `${title}: ${name}` : title,
        cells: scores.map((score) => score && { digits: String(score[field]) }),
      })),
  );
  return {
    header: [...table.header, ...columns.map(({ title }) => title)],
    body: table.body.map((row, at) => [...row, ...columns.map(({ cells }) => cells[at])]),
    footer: table.footer.map((row) => [...row, ...columns.map(() => null)]),
  };
}

function notesIn({ body }: Table): Note[] {
  const values = body.flat().filter((cell) => typeof cell === "object");
  return NOTES.filter((note) => values.some((value) => value?.notes?.includes(note)));
}

function textOf(table: Table): string {
  const notes = notesIn(table);
  // Marks hang to the right of their column, so that the digits line up.
  const rows = [table.header, ...table.body, ...table.footer].map((row) =>
    row.map((cell: Cell, column) => {
      const isText = typeof cell === "string";
      const text = isText ? cell.replace(/\p{Cc}/gu, "?") : (cell?.digits ?? "-");
      const marks = isText ? "" : (cell?.notes ?? []).map(({ mark }) => mark).join("");
      return column === 0 ? text : text + marks.padEnd(notes.length);
    }),
  );
  return [alignColumns(rows), ...notes.map(({ mark, text }) => `${mark} ${text}`)].join("\n");
}

function csvOf({ header, body, footer }: Table): string {
  const rows = [header, ...body, ...footer].map((row) =>
    row.map((cell: Cell) =>
      typeof cell === "string" ? escapeFormula(cell) : (cell?.digits ?? ""),
    ),
  );
  const text = Papa.unparse(rows, { newline: "\n" });
  // Without a byte order mark, Excel reads UTF-8 as a code page.
  return isAscii(text) ? text : `\ufeff${text}`;
}

/** A `tabular` that needs no package, with the least error of each comparison in bold. */
function latexOf(table: Table): string {
  const { header, body, footer } = table;
  const cellOf = (cell: Cell): string => {
    if (cell === null) return "--";
    if (typeof cell === "string") return escapeLatex(cell);
    const digits = cell.digits.replace("-", "$-$");
    const marks = (cell.notes ?? []).map(({ latex }) => latex).join("");
    return (cell.isBest ? `\\textbf{${digits}}` : digits) + (marks && `\\rlap{$^{${marks}}$}`);
  };
  const section = (rows: readonly (readonly Cell[])[]): string[] =>
    rows.length === 0
      ? []
      : [...rows.map((row) => `${row.map(cellOf).join(" & ")} \\\\`), "\\hline"];
  return [
    "% Misclassification error, by pairfit compare",
    `\\begin{tabular}{l${"r".repeat(header.length - 1)}}`,
    "\\hline",
    ...[[header], body, footer].flatMap(section),
    ...notesIn(table).map(
      ({ latex, text }) =>
        `\\multicolumn{${header.length}}{l}{\\footnotesize $^{${latex}}$${text}} \\\\`,
    ),
    "\\end{tabular}",
  ].join("\n");
}

const LATEX_COMMANDS: Partial<Record<string, string>> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  '"': "\\texttt{\\char34}",
};

/** Braces keep `[` and `*` from being read as part of the `\\` before them, and `--` from joining. */
function escapeLatex(text: string): string {
  return text
    .normalize()
    .replace(/\p{Cc}/gu, " ")
    .replace(
      /[\\~^<>|`"{}$&#_%[*]|-(?=-)/g,
      (mark) => LATEX_COMMANDS[mark] ?? ("[*-".includes(mark) ? `{${mark}}` : `\\${mark}`),
    );
}
