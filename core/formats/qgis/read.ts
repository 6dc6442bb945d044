/** The ground control points of QGIS's georeferencer: a raster is the first view, the map the second. */
import { counted } from "../../counting.ts";
import { median } from "../../order-statistics.ts";
import { pointsFromRows } from "../../points.ts";
import { decodeText } from "../bytes/text.ts";
import { stemOf } from "../file-name.ts";
import type { Contents, NamedBytes, ReadContext } from "../format.ts";
import { checkRowCount } from "../format-error.ts";
import { QGIS_ORIGIN } from "../origin.ts";
import { namingImages } from "../stored-pixels.ts";
import { splitTable, Table } from "../table/cells.ts";
import { findDecimalMark } from "../table/numbers.ts";
import { readTable } from "../table/read.ts";

/** Older versions call the source's columns `pixelX` and `pixelY`. */
const COLUMNS = [/^(source|pixel)x$/i, /^(source|pixel)y$/i, /^mapx$/i, /^mapy$/i];

export function readQgis(file: NamedBytes, context: ReadContext): Contents {
  const { text } = decodeText(file.bytes, context.encoding);
  const { rows, delimiter } = splitTable(text);
  const header = rows.find(({ cells }) => COLUMNS.every((it) => cells.some((c) => it.test(c))));
  if (!header || context.columns !== undefined) return readTable(file, context);
  const data = rows.filter(({ line, isComment }) => line > header.line && !isComment);
  checkRowCount(data.length);
  const table = new Table(data, context.decimal ?? findDecimalMark(data, delimiter));
  const column = (name: RegExp): Float64Array | undefined => {
    const at = header.cells.findIndex((cell) => name.test(cell));
    return at < 0 ? undefined : table.numbers(at, header.cells[at]);
  };
  const [sourceX, sourceY, mapX, mapY] = COLUMNS.flatMap((name) => column(name) ?? []);
  const enabled = column(/^enable$/i);
  const kept = [...data.keys()].filter((row) => enabled?.[row] !== 0);
  if (kept.length < data.length) {
    context.warn(`it has ${counted(data.length - kept.length, "disabled point")}, left out here.`);
  }
  const hasCrs = /^#CRS:[ \t]*[^\s,;]/m.test(text);
  const source = pointReader(sourceX, sourceY, true);
  const map = pointReader(mapX, mapY, !hasCrs);
  // QGIS names the file after its raster: `scan.tif.points`.
  const path = stemOf(file.name);
  const isRaster = /\.(tiff?|jpe?g|png|bmp|webp)$/i.test(path);
  return {
    points: pointsFromRows(
      kept.map((row) => [...source(row), ...map(row)]),
      4,
    ),
    ...namingImages([isRaster ? { name: path } : null, null]),
  };
}

/**
 * QGIS places an image that has no georeference with its top-left corner at (0, 0) and y upwards, so
 * that its rows are negative. Any other coordinates are a map's, and stay as they are.
 */
function pointReader(
  x: Float64Array,
  y: Float64Array,
  mayBeImage: boolean,
): (row: number) => number[] {
  const isImage = mayBeImage && median([...x]) > 0 && median([...y]) < 0;
  return (row) => (isImage ? [x[row] - QGIS_ORIGIN, -y[row] - QGIS_ORIGIN] : [x[row], y[row]]);
}
