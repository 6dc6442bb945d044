import Papa from "papaparse";
import { hasLabels } from "../../project/document.ts";
import { rowOf } from "../../points.ts";
import { isAscii, textFile } from "../bytes/text.ts";
import { extensionOf } from "../file-name.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { MATLAB_ORIGIN, shiftPoints } from "../origin.ts";
import { coordinateNames } from "./columns.ts";
import { escapeFormula } from "./cells.ts";

/** Without it, Excel reads UTF-8 as a code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** A header and rows with no comments, so that any reader takes the file as it is. */
export function writeCsv({
  name,
  document,
}: Pick<ExportRequest, "name" | "document">): WrittenFiles {
  const { points, labels, scores, structures } = document;
  const delimiter = extensionOf(name) === ".tsv" ? "\t" : ",";
  const names = new Map(
    structures
      .filter((structure) => structure.name)
      .map(({ label, name }) => [
        label,
        Papa.unparse([[escapeFormula(name ?? "")]], { quotes: true }),
      ]),
  );
  const columns = new Map<string, (row: number) => string | number>();
  columns.set(coordinateNames(points.dimension).join(delimiter), (row) =>
    rowOf(points, row).join(delimiter),
  );
  if (hasLabels(document)) columns.set("label", (row) => labels[row]);
  if (scores) columns.set("score", (row) => (Number.isFinite(scores[row]) ? scores[row] : ""));
  if (names.size > 0) columns.set("structure_name", (row) => names.get(labels[row]) ?? "");

  const mark = [...names.values()].every(isAscii) ? "" : BYTE_ORDER_MARK;
  const cellsAt = [...columns.values()];
  const lines = Array.from(labels, (_, row) => cellsAt.map((cell) => cell(row)).join(delimiter));
  return {
    files: [textFile(name, [mark + [...columns.keys()].join(delimiter), ...lines])],
  };
}

/** `x1 y1 1 x2 y2 1 [label]`; points for lines and circles go out as `x y [label]`, unshifted. */
export function writeProgressiveX({ name, document }: ExportRequest): WrittenFiles {
  const { dimension } = document.points;
  const points = dimension === 4 ? shiftPoints(document.points, MATLAB_ORIGIN) : document.points;
  const isLabelled = hasLabels(document);
  const lines = Array.from(document.labels, (label, row) => {
    const [x1, y1, x2, y2] = rowOf(points, row);
    const place = dimension === 4 ? `${x1} ${y1} 1 ${x2} ${y2} 1` : `${x1} ${y1}`;
    return isLabelled ? `${place} ${label}` : place;
  });
  return { files: [textFile(name, lines)] };
}
