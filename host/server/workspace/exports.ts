import { zipSync } from "fflate";
import { randomUUID } from "node:crypto";
import { basename, dirname, join, posix } from "node:path";
import { stemOf } from "../../../core/formats/file-name.ts";
import type { FigureView } from "../../../core/formats/figure/view.ts";
import type { Format, NamedBytes } from "../../../core/formats/format.ts";
import { formatFor, FORMATS, leftOutBy } from "../../../core/formats/formats.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Calls, Exported, ExportFormat, ExportOffer } from "../api/contract.ts";
import { describeObstacles, type ExportedFiles } from "../../storage/exporting/export.ts";
import { makeFolder } from "../../storage/files/disk.ts";
import { checkFileName, portablePath, safeFileName } from "../../storage/files/names.ts";
import { sourceAt } from "../../storage/files/source.ts";
import { makeExportFolder } from "../../storage/folders/export-folder.ts";
import { exportNameOf } from "../../storage/folders/export-names.ts";
import { loadOnePair, sortFiles } from "../../storage/pairs/load-pair.ts";
import type { Pair } from "../../storage/pairs/pair.ts";
import type { RunTask, TaskControl, TaskInput } from "../../workers/tasks.ts";
import { scanFolder } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

export const WRITABLE = FORMATS.filter((format) => format.write);

export function describeFormat({
  name,
  title,
  extensions,
  isFigure = false,
}: Format): ExportFormat {
  return { name, title, extension: extensions[0], isFigure };
}

export async function exportOffers(
  { lanes, pairs }: Workspace,
  input: Calls["exportOffers"]["input"],
): Promise<ExportOffer[]> {
  const { document, photos } = await pairs.resolve(input);
  const subject = { document, photos: photos.map((photo) => photo && { path: photo.source.name }) };
  const doubtful = WRITABLE.filter((format) => format.refusesOnTrial && !format.refuses?.(subject));
  const names = doubtful.map(({ name }) => name);
  const tried = names.length > 0 ? await lanes.files.run("tryFormats", { document, names }) : {};
  return WRITABLE.map((format) => ({
    ...describeFormat(format),
    leftOut: leftOutBy(format, subject),
    refusal: format.refuses?.(subject) ?? tried[format.name] ?? null,
  }));
}

/** Its `leftOut` is only what a picture could have shown. */
export async function drawFigure(
  { lanes, pairs }: Workspace,
  { figure, ...whole }: Calls["exportOffers"]["input"] & { figure: FigureView },
  control: TaskControl,
): Promise<{ bytes: Uint8Array; leftOut: string[] }> {
  const pair = await pairs.resolve(whole);
  const input = { pair, name: "figure.png", format: "png", figure };
  const { files, leftOut } = await lanes.files.run("exportToMemory", input, control);
  const anyway = leftOutBy(formatFor(input.name), { document: pair.document, photos: [] });
  return { bytes: files[0].bytes, leftOut: leftOut.filter((part) => !anyway.includes(part)) };
}

export async function exportPair(
  workspace: Workspace,
  { format, target, overwrite, outliers, figure, structure, ...whole }: Calls["export"]["input"],
  control: TaskControl = {},
): Promise<Exported> {
  const { grants, lanes, pairs } = workspace;
  const pair = await pairs.resolve(whole);
  if (target !== undefined) {
    const { path } = grants.get(target, "target");
    const written = await lanes.files.run(
      "exportToFile",
      {
        pair,
        path,
        format,
        outliers,
        figure,
        structure,
        spare: [],
        replaces: overwrite ? "all" : "output",
      },
      control,
    );
    const [names, inTheWay] = [written.paths, written.inTheWay].map((paths) =>
      paths.map((one) => basename(one)),
    );
    const exported = { names, leftOut: written.leftOut, failures: [], download: null };
    if (inTheWay.length === 0) return exported;
    return { ...exported, failures: [describeObstacles(inTheWay)], inTheWay };
  }
  const name = safeFileName(pair.title) + formatFor("", format).extensions[0];
  const input = { pair, name, format, outliers, figure, structure };
  const { files, leftOut } = await lanes.files.run("exportToMemory", input, control);
  const download = offer(workspace, stemOf(name), files);
  return { names: files.map((file) => file.name), leftOut, failures: [], download };
}

/** Exports what is saved of each pair, and goes on past those that fail. */
export async function exportFolder(
  workspace: Workspace,
  { folder, format, target, subfolder, overwrite, outliers }: Calls["exportFolder"]["input"],
  { signal, onProgress }: TaskControl = {},
): Promise<Exported> {
  const { lanes, pairs } = workspace;
  const run: RunTask = (name, input) => lanes.background.run(name, input, { signal });
  const needsPhotos = formatFor("", format).photos !== undefined;
  await pairs.saved();
  const scan = await scanFolder(workspace, folder);
  const packed: NamedBytes[] = [];
  const write =
    target === undefined
      ? intoMemory(run, format, packed, outliers)
      : intoFolder(run, format, await destination(workspace, target, subfolder), {
          outliers,
          spare: scan.dataFiles,
          // Only a caller that says `false` can ask its user, as the window does.
          replaces: overwrite === undefined ? "output" : overwrite ? "all" : "nothing",
        });

  const names: string[] = [];
  const leftOut = new Set<string>();
  const failures: string[] = [];
  const inTheWay: string[] = [];
  for (const [done, { title, files }] of scan.pairs.entries()) {
    onProgress?.({ stage: `Exporting ${title}`, fraction: done / scan.pairs.length });
    try {
      const sorted = await sortFiles(files.map(sourceAt));
      if (!sorted.data) throw new InputError("It has not been matched yet. Open it first.");
      const written = await write(await loadOnePair(run, sorted, { needsPhotos }), title);
      inTheWay.push(...written.inTheWay);
      if (written.inTheWay.length > 0) throw new InputError(describeObstacles(written.inTheWay));
      names.push(...written.paths);
      for (const item of written.leftOut) leftOut.add(item);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      failures.push(`${title}: ${error.message}`);
    }
  }
  const download = packed.length > 0 ? offer(workspace, scan.title, packed) : null;
  return {
    names,
    leftOut: [...leftOut],
    failures,
    download,
    ...(inTheWay.length > 0 && { inTheWay }),
  };
}

async function destination(
  { grants, picker }: Workspace,
  target: string,
  subfolder?: string,
): Promise<string> {
  const grant = grants.get(target, "named", "listed", "target");
  const parent = await picker.pathOf(grant);
  if (subfolder === undefined) return parent;
  checkFileName(subfolder, "folder");
  const path = await picker.pathOf({ ...grant, path: join(parent, subfolder) });
  await makeExportFolder(path);
  return path;
}

type WriteOne = (pair: Pair, title: string) => Promise<ExportedFiles>;

function intoFolder(
  run: RunTask,
  format: string,
  folder: string,
  care: Pick<TaskInput<"exportToFile">, "outliers" | "spare" | "replaces">,
): WriteOne {
  return async (pair, title) => {
    const path = join(folder, exportNameOf(title, format));
    await makeFolder(dirname(path));
    const { paths, leftOut, inTheWay } = await run("exportToFile", { pair, path, format, ...care });
    const nameOf = (one: string): string => portablePath(folder, one);
    return { paths: paths.map(nameOf), leftOut, inTheWay: inTheWay.map(nameOf) };
  };
}

function intoMemory(
  run: RunTask,
  format: string,
  packed: NamedBytes[],
  outliers?: boolean,
): WriteOne {
  return async (pair, title) => {
    const name = exportNameOf(title, format);
    const { files, leftOut } = await run("exportToMemory", {
      pair,
      name: posix.basename(name),
      format,
      outliers,
    });
    // The photos of different pairs may have the same names.
    const folder = files.length > 1 ? title : posix.dirname(name);
    const paths = files.map((file) => posix.join(folder, file.name));
    packed.push(...files.map(({ bytes }, index) => ({ name: paths[index], bytes })));
    return { paths, leftOut, inTheWay: [] };
  };
}

/** Gives the address of a download of these files: the one, or a zip of several. */
function offer({ downloads }: Workspace, title: string, files: readonly NamedBytes[]): string {
  const id = randomUUID();
  // Stored and not compressed, which is instant: most of the bytes are photos.
  const zip = (): Uint8Array =>
    zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: 0 });
  downloads.set(id, files.length === 1 ? files[0] : { name: `${title}.zip`, bytes: zip() });
  return `/api/downloads/${id}`;
}
