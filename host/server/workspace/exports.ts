import { zipSync } from "fflate";
import { randomUUID } from "node:crypto";
import { basename, dirname, extname, join, posix } from "node:path";
import { colmapDatabase } from "../../../core/formats/colmap/format.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import type { FigureView } from "../../../core/formats/figure/view.ts";
import type { Format, NamedBytes } from "../../../core/formats/format.ts";
import { formatFor, FORMATS, leftOutBy } from "../../../core/formats/formats.ts";
import { picturedName } from "../../../core/formats/pictures/subject.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control } from "../../../core/progress.ts";
import { hasLabels } from "../../../core/project/document.ts";
import { FRESH_HISTORY } from "../../../core/project/history.ts";
import type {
  Calls,
  DrawingExportInput,
  Exported,
  ExportFormat,
  ExportInput,
  ExportOffer,
  FolderExportInput,
} from "../contract.ts";
import { type ExportedFiles, exportToFile, exportToMemory } from "../../storage/export.ts";
import { OverwriteError, writeFiles } from "../../storage/overwrite.ts";
import { markAsOwn } from "../../storage/own-output.ts";
import { makeFolder } from "../../storage/files/disk.ts";
import { checkFileName, portablePath, safeFileName } from "../../storage/files/names.ts";
import { FolderDatabase } from "../../storage/folders/colmap-database.ts";
import {
  DATABASE_NAME,
  exportNameOf,
  makeExportFolder,
} from "../../storage/folders/export-folder.ts";
import type { Pair } from "../../storage/pair.ts";
import { convertedTypesOf } from "../../storage/photos/jpeg-copy.ts";
import type { RunTask } from "../../workers/tasks.ts";
import { loadEntry, scanFolder } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

export const WRITABLE = FORMATS.filter((format) => format.write);

export const NOTHING: Exported = {
  names: [],
  leftOut: [],
  failures: [],
  obstacles: [],
  backups: [],
  download: null,
};

export function describeFormat(format: Format): ExportFormat {
  const { name, title, extensions, isFigure = false, dropsOutliers = false } = format;
  const linksPhotos = format.photos === "linked";
  return {
    name,
    title,
    extension: extensions[0],
    purpose: purposeOf(format),
    isFigure,
    dropsOutliers,
    linksPhotos,
    convertedTypes: convertedTypesOf(format),
  };
}

function purposeOf(format: Format): ExportFormat["purpose"] {
  if (format.isOfMasks) return "masks";
  if (format.isFigure) return "figure";
  if (format.isOfOneStructure) return "warp";
  return format.dropsOutliers || format.isCloud ? "reconstruction" : "labels";
}

export async function exportOffers(
  { lanes, pairs }: Workspace,
  { pair, document, structure }: Calls["exportOffers"]["input"],
): Promise<ExportOffer[]> {
  const { photos } = await pairs.resolve(pair, { document, history: FRESH_HISTORY });
  const subject = { document, photos: photos.map((photo) => photo && { path: photo.source.name }) };
  const doubtful = WRITABLE.filter((format) => format.refusesOnTrial && !format.refuses?.(subject));
  const names = doubtful.map(({ name }) => name);
  const tried =
    names.length > 0 ? await lanes.files.run("tryFormats", { document, names, structure }) : {};
  return WRITABLE.map((format) => ({
    ...describeFormat(format),
    leftOut: leftOutBy(format, subject),
    refusal: format.refuses?.(subject) ?? tried[format.name] ?? null,
    pictured: format.isOfOneStructure ? picturedName(format.name, document, structure) : null,
  }));
}

/** Its `leftOut` is only what a picture could have shown. */
export async function drawFigure(
  { lanes, pairs }: Workspace,
  { pair: id, document, figure }: Calls["exportOffers"]["input"] & { figure: FigureView },
  control: Control,
): Promise<{ bytes: Uint8Array; leftOut: string[] }> {
  const pair = await pairs.resolve(id, { document, history: FRESH_HISTORY });
  const input = { pair, name: "figure.png", format: "png", figure };
  const { files, leftOut } = await lanes.files.run("renderExport", input, control);
  const anyway = leftOutBy(formatFor(input.name), { document: pair.document, photos: [] });
  return { bytes: files[0].bytes, leftOut: leftOut.filter((part) => !anyway.includes(part)) };
}

export async function exportPair(
  workspace: Workspace,
  { pair: id, document, history, format, target, overwrite, options }: ExportInput,
  control: Control,
): Promise<Exported> {
  const { grants, lanes, pairs } = workspace;
  const run: RunTask = (name, input) => lanes.files.run(name, input, control);
  const { title, inputs, ...pair } = await pairs.resolve(id, { document, history });
  if (target !== undefined) {
    const { path } = grants.get(target, "target");
    const output = { ...options, format: formatFor(path, format).name, path };
    return reported(exportToFile(run, pair, output, { inputs, overwrite }, control), dirname(path));
  }
  const { extensions, isOfOneStructure } = formatFor("", format);
  const pictured = isOfOneStructure && picturedName(format, document, options?.structure);
  const name = safeFileName(pictured ? `${title}-${pictured}` : title) + extensions[0];
  const { files, leftOut } = await exportToMemory(run, pair, { ...options, format, name });
  const download = offer(workspace, stemOf(name), files);
  return { ...NOTHING, names: files.map((file) => file.name), leftOut, download };
}

export async function exportDrawing(
  workspace: Workspace,
  { pair: id, document, file, target, overwrite }: DrawingExportInput,
): Promise<Exported> {
  const bytes = markAsOwn(file.bytes);
  if (target === undefined) {
    const name = safeFileName(stemOf(file.name)) + extname(file.name);
    return { ...NOTHING, names: [name], download: offer(workspace, name, [{ name, bytes }]) };
  }
  const { path } = workspace.grants.get(target, "target");
  const { inputs, photos } = await workspace.pairs.resolve(id, {
    document,
    history: FRESH_HISTORY,
  });
  const photoPaths = photos.flatMap((photo) => photo?.source.path ?? []);
  const written = writeFiles([{ path, bytes }], { inputs: [...inputs, ...photoPaths], overwrite });
  return reported(
    written.then((backups) => ({ paths: [path], leftOut: [], backups })),
    dirname(path),
  );
}

/** Exports what is saved of each pair, and goes on past those that fail. */
export async function exportFolder(
  workspace: Workspace,
  { folder, format, target, subfolder, overwrite, options }: FolderExportInput,
  { signal, onProgress }: Control,
): Promise<Exported> {
  const { lanes } = workspace;
  const run: RunTask = (name, input) => lanes.background.run(name, input, { signal });
  const { photos, isOfMasks } = formatFor("", format);
  const needsPhotos = photos !== undefined;
  const scan = await scanFolder(workspace, folder);
  const place = target === undefined ? null : await destination(workspace, target, subfolder);
  const packed: NamedBytes[] = [];

  const database = format === colmapDatabase.name ? new FolderDatabase(run, options) : null;

  const exportOne = async (pair: Pair, title: string): Promise<Exported> => {
    if (database) {
      database.add(title, pair);
      return NOTHING;
    }
    const name = exportNameOf(title, format);
    if (place !== null) {
      const path = join(place, name);
      await makeFolder(dirname(path));
      // To compare each output with every data file would take minutes in a large folder.
      const ending = basename(path).toLowerCase();
      const inputs = scan.dataFiles.filter((file) => file.toLowerCase().endsWith(ending));
      const rules = { inputs, overwrite, isUnnamed: true };
      return reported(
        exportToFile(run, pair, { ...options, format, path }, rules, { signal }),
        place,
      );
    }
    const output = { ...options, format, name: posix.basename(name) };
    const { files, leftOut } = await exportToMemory(run, pair, output);
    // The photos of different pairs may have the same names.
    const inZip = files.length > 1 ? title : posix.dirname(name);
    const names = files.map((file) => posix.join(inZip, file.name));
    packed.push(...files.map(({ bytes }, index) => ({ name: names[index], bytes })));
    return { ...NOTHING, names, leftOut };
  };

  const results: Exported[] = scan.failed.map(({ title, cause }) => ({
    ...NOTHING,
    failures: [`${title}: The batch failed on it. ${cause}`],
  }));
  for (const [done, entry] of scan.pairs.entries()) {
    const { title } = entry;
    onProgress?.({ stage: `Exporting ${title}`, fraction: done / scan.pairs.length });
    try {
      const pair = entry.files.length === 1 && (await loadEntry(run, entry, { needsPhotos }));
      if (pair && "pairs" in pair) {
        throw new InputError("It holds several pairs. Open it, and choose one.");
      }
      if (!pair || (pair.document.points.count === 0 && !pair.document.matchSettings)) {
        throw new InputError("It has not been matched yet. Open it first.");
      }
      if (isOfMasks && !hasLabels(pair.document)) {
        throw new InputError("It has not been fitted yet, so it has no masks. Open it first.");
      }
      results.push(await exportOne(pair, title));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      results.push({ ...NOTHING, failures: [`${title}: ${error.message}`] });
    }
  }
  if (database?.pairCount && place !== null) {
    const rules = { inputs: scan.pairs.flatMap(({ files }) => files), overwrite, isUnnamed: true };
    results.push(await reported(database.write(join(place, DATABASE_NAME), rules), place));
  } else if (database?.pairCount) {
    const { files, leftOut } = await database.render(DATABASE_NAME);
    packed.push(...files);
    results.push({ ...NOTHING, names: files.map(({ name }) => name), leftOut });
  }
  return {
    names: results.flatMap(({ names }) => names),
    leftOut: [...new Set(results.flatMap(({ leftOut }) => leftOut))],
    failures: results.flatMap(({ failures }) => failures),
    obstacles: results.flatMap(({ obstacles }) => obstacles),
    backups: results.flatMap(({ backups }) => backups),
    download: packed.length > 0 ? offer(workspace, scan.title, packed) : null,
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

/** The result names files relative to `folder`. */
export async function reported(writing: Promise<ExportedFiles>, folder: string): Promise<Exported> {
  const nameOf = (path: string): string => portablePath(folder, path);
  try {
    const { paths, leftOut, backups } = await writing;
    const copies = backups.map(({ copy }) => nameOf(copy));
    return { ...NOTHING, names: paths.map(nameOf), leftOut, backups: copies };
  } catch (error) {
    if (!(error instanceof OverwriteError)) throw error;
    const obstacles = error.obstacles.map(({ path, reason }) => ({ name: nameOf(path), reason }));
    return { ...NOTHING, obstacles };
  }
}

/** Gives the address of a download of these files: the one, or a zip of several. */
export function offer(
  { downloads }: Workspace,
  title: string,
  files: readonly NamedBytes[],
): string {
  const id = randomUUID();
  // Stored and not compressed, which is instant: most of the bytes are photos.
  const zip = (): Uint8Array =>
    zipSync(Object.fromEntries(files.map(({ name, bytes }) => [name, bytes])), { level: 0 });
  downloads.set(id, files.length === 1 ? files[0] : { name: `${title}.zip`, bytes: zip() });
  return `/api/downloads/${id}`;
}
