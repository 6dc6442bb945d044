import { basename, dirname } from "node:path";
import Papa from "papaparse";
import { decodeText } from "../../core/formats/bytes/text.ts";
import { stemOf } from "../../core/formats/file-name.ts";
import { blameFile } from "../../core/formats/format-error.ts";
import { InputError } from "../../core/input-error.ts";
import { isFile, readNamedBytes } from "../files/disk.ts";
import { kindByName } from "../files/file-kind.ts";
import { safeFileName, uniqueNamer } from "../files/names.ts";
import { nameOfPair } from "../folders/pair-by-name.ts";
import { literalPath } from "../photos/photo-paths.ts";
import type { BatchItem } from "./batch-item.ts";

const SEPARATORS = ["\t", ",", ";", " "];

/**
 * Each line names two photos or one file of matches, from the list's own folder. A header, empty
 * lines, `#` comments and further columns are passed over.
 */
export async function readPairList(path: string, encoding?: string): Promise<BatchItem[]> {
  const lines = (await readText(path, encoding)).split(/\r\n?|\n/).map((line) => line.trim());
  const rows: string[][] = [];
  for (const line of lines.filter((one) => one !== "" && !one.startsWith("#"))) {
    rows.push(await filesOn(line, dirname(path)));
  }
  const namesFiles = (row: string[]): boolean => row.some((file) => kindByName(file));
  if (!rows.some(namesFiles)) {
    throw new InputError(
      `${path} is not a list of pairs. Give a folder, or a list with two photos or one file of matches a line.`,
    );
  }
  return withTitles(namesFiles(rows[0]) ? rows : rows.slice(1));
}

async function readText(path: string, encoding: string | undefined): Promise<string> {
  const { name, bytes } = await readNamedBytes(path);
  try {
    return decodeText(bytes, encoding).text;
  } catch (error) {
    throw blameFile(name, error);
  }
}

/** Names may hold spaces and commas, so the separator is the first that leaves sensible names. */
async function filesOn(line: string, folder: string): Promise<string[]> {
  const whole = await literalPath(folder, line);
  if (await isFile(whole)) return [whole];
  for (const delimiter of SEPARATORS) {
    const cells = Papa.parse<string[]>(line, { delimiter }).data[0].map((cell) => cell.trim());
    const [first, second] = await Promise.all(
      cells.filter(Boolean).map((cell) => literalPath(folder, cell)),
    );
    if (second && kindByName(first))
      return kindByName(first) === "photo" ? [first, second] : [first];
  }
  return [await literalPath(folder, line.replace(/^"(.*)"$/, "$1"))];
}

/** Pairs whose files have the same names, as in `boat/img1.png` and `wall/img1.png`, go by folder. */
function withTitles(rows: string[][]): BatchItem[] {
  const names = rows.map(([first, second]) =>
    second ? nameOfPair(basename(first), basename(second)) : stemOf(basename(first)),
  );
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const unique = uniqueNamer();
  return rows.map((files, index) => {
    const prefix = uses.get(names[index]) === 1 ? "" : `${basename(dirname(files[0]))}-`;
    return { title: unique(safeFileName(prefix + names[index])), files };
  });
}
