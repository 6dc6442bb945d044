import { basename, dirname } from "node:path";
import { counted } from "../../core/counting.ts";
import { stemOf } from "../../core/formats/file-name.ts";
import { blameFile, quoted } from "../../core/formats/format-error.ts";
import { type ListRow, readFileList } from "../../core/formats/table/file-list.ts";
import { InputError } from "../../core/input-error.ts";
import { isFile, readNamedBytes, realPathOf } from "../storage/files/disk.ts";
import { kindByName } from "../storage/files/file-kind.ts";
import { safeFileName, uniqueNamer } from "../storage/files/names.ts";
import { nameOfPair } from "../storage/files/pair-by-name.ts";
import { literalPath, pathOnDisk } from "../storage/photos/photo-paths.ts";
import type { BatchItem } from "../workers/batch-pair.ts";

/** The pairs that a table names, from the table's own folder. */
export async function readPairList(
  path: string,
  encoding?: string,
): Promise<{ items: BatchItem[]; warnings: string[] }> {
  const listed = await readRows(path, encoding);
  const rows: (ListRow & { files: string[] })[] = [];
  for (const row of listed) rows.push({ ...row, files: await filesOf(row, dirname(path)) });
  const isPair = ({ files }: { files: string[] }): boolean => files.length > 0;
  // Above the header, even a line that ends in a file's name is a title.
  const header = rows.findIndex(({ isHeader }) => isHeader);
  const above = rows.slice(0, Math.max(0, header)).flatMap(({ files }) => files);
  const body = (await Promise.all(above.map(isFile))).includes(true)
    ? rows
    : rows.slice(header + 1);
  const pairs = body.filter(isPair);
  if (pairs.length === 0) {
    throw new InputError(
      `${path} is not a list of pairs. Give a folder, or a list with two photos or one file of matches a line.`,
    );
  }
  const warnings = body
    .filter((row) => row.line > pairs[0].line && !isPair(row) && !row.isHeader)
    .map(
      ({ line, text }) =>
        `${basename(path)}: line ${line} (${quoted(text)}) names no pair, and was skipped.`,
    );
  const distinct = new Map<string, (typeof pairs)[number]>();
  for (const row of pairs) {
    const key = JSON.stringify((await Promise.all(row.files.map(realPathOf))).sort());
    if (!distinct.has(key)) distinct.set(key, row);
  }
  const repeats = pairs.length - distinct.size;
  if (repeats > 0) {
    warnings.push(
      `${basename(path)}: skipped ${counted(repeats, "line")} whose pair is listed earlier, in either order.`,
    );
  }
  return { items: withTitles([...distinct.values()].map(({ files }) => files)), warnings };
}

async function readRows(path: string, encoding: string | undefined): Promise<ListRow[]> {
  const { name, bytes } = await readNamedBytes(path);
  try {
    return readFileList(bytes, kindByName, encoding);
  } catch (error) {
    throw blameFile(name, error);
  }
}

async function filesOf({ text, names }: ListRow, folder: string): Promise<string[]> {
  const whole = await literalPath(folder, text);
  if (await isFile(whole)) return [whole];
  return Promise.all(names.map((name) => pathOnDisk(folder, name)));
}

/** Pairs whose files have the same names, as in `boat/img1.png` and `wall/img1.png`, go by folder. */
function withTitles(rows: string[][]): BatchItem[] {
  const names = rows.map(([first, second]) =>
    second && kindByName(first) === "photo"
      ? nameOfPair(basename(first), basename(second))
      : stemOf(basename(first)),
  );
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const unique = uniqueNamer();
  return rows.map((files, index) => {
    const prefix = uses.get(names[index]) === 1 ? "" : `${basename(dirname(files[0]))}-`;
    return { title: unique(safeFileName(prefix + names[index])), files };
  });
}
