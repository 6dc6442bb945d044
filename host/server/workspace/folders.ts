/** A folder as a project: its list of pairs, how they are read, and what its manifest records. */
import { join } from "node:path";
import * as z from "zod";
import { type Choice, READ_OPTION_FLAG, type ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Calls, OpenFolder } from "../contract.ts";
import { digestOfFile, isFile, sourceAt } from "../../storage/files/disk.ts";
import { portablePath, sortedByName } from "../../storage/files/names.ts";
import { type FoundPair, type Scan } from "../../storage/folders/folder-scanner.ts";
import { OpenRecords } from "../../storage/open-records.ts";
import { type LoadOptions, loadPair, sortFiles } from "../../storage/load-pair.ts";
import type { LoadedPair } from "../../storage/pair.ts";
import type { RunTask } from "../../workers/tasks.ts";
import type { Grants, PathGrant } from "./grants.ts";
import type { Workspace } from "./workspace.ts";

const storedGrant = z.object({ kind: z.enum(["named", "listed"]), path: z.string() });

/** The grants of folders of pairs, which a page that has one open keeps through a restart. */
export class OpenFolders {
  private readonly records: OpenRecords<z.infer<typeof storedGrant>>;

  constructor(
    dataFolder: string,
    private readonly grants: Grants,
  ) {
    this.records = new OpenRecords(join(dataFolder, "open", "folders"), storedGrant);
  }

  async grantOf(id: string): Promise<PathGrant> {
    const earlier = await this.records.read(id);
    if (earlier) this.grants.restore(id, earlier);
    const grant = this.grants.get(id, "named", "listed");
    await this.records.write(id, grant);
    return grant;
  }
}

/** It waits for the saves under way, so that it finds what the window has sent. */
export async function scanFolder(
  { folders, pairs, picker, scanner }: Workspace,
  id: string,
): Promise<Scan> {
  const grant = await folders.grantOf(id);
  await pairs.saved();
  return scanner.scan(
    await picker.pathOf(grant),
    async (child) => grant.kind === "named" || picker.admits(child),
  );
}

export async function listFolder(workspace: Workspace, id: string): Promise<OpenFolder> {
  const { title, pairs, failed, structures, warnings } = await scanFolder(workspace, id);
  const entries = pairs.map((pair) => ({
    id: workspace.grants.add({ kind: "entry", pair }),
    title: pair.title,
    status: pair.status,
    styles: pair.styles,
    failure: pair.failure,
  }));
  const failures = sortedByName(failed, (pair) => pair.title);
  return { id, title, entries, failed: failures, structures, warnings };
}

/**
 * Reads a pair of a folder: its project if it has one by now. A data file that raises a question is
 * read with the options that the user gave for another, if they answer it; they are then in the result.
 */
export async function loadEntry(
  run: RunTask,
  entry: FoundPair,
  how: LoadOptions = {},
): Promise<(LoadedPair & { readOptions?: ReadOptions }) | Choice> {
  const isSaved = await isFile(entry.project);
  const files = await sortFiles((isSaved ? [entry.project] : entry.files).map(sourceAt));
  const { readOptions } = entry;
  if (isSaved || !files.data || Object.keys(readOptions).length === 0) {
    return loadPair(run, files, how);
  }
  // Only the photos show that coordinates are not theirs.
  const read = (options?: ReadOptions): Promise<LoadedPair | Choice | InputError> =>
    loadPair(run, files, { ...how, options, needsPhotos: true }).catch((error: unknown) => {
      if (error instanceof InputError) return error;
      throw error;
    });
  const plain = await read(how.options);
  const questions = questionsOf(plain);
  if (questions.length > 0 && questions.every((text) => allows(text, readOptions))) {
    const answered = await read({ ...how.options, ...readOptions });
    if ("document" in answered && questionsOf(answered).length === 0) {
      return { ...answered, readOptions };
    }
  }
  if (plain instanceof InputError) throw plain;
  return plain;
}

function questionsOf(result: LoadedPair | Choice | InputError): string[] {
  const warnings = "warnings" in result ? result.warnings : [];
  const messages = result instanceof InputError ? [result.message] : warnings;
  return messages.filter((message) => READ_OPTION_FLAG.test(message));
}

/** A stated range of coordinates is never doubted, so it must be the one that the file suggests. */
function allows(question: string, { coordinates }: ReadOptions): boolean {
  if (coordinates === undefined) return true;
  if (question.includes("--coordinates")) return question.includes(`--coordinates ${coordinates}`);
  return !question.includes("--matched-size");
}

export function recordReadOptions(
  { scanner }: Workspace,
  { root }: FoundPair,
  options: ReadOptions,
): Promise<void> {
  // Which pair to take of a file says nothing of how to read the others.
  return scanner.manifestOf(root).update(() => ({ readOptions: { ...options, pair: undefined } }));
}

/** Makes the ids and colours of the folder's structures last, once the user has named or coloured one. */
export async function recordStructures(workspace: Workspace, id: string): Promise<void> {
  const { root, structures } = await scanFolder(workspace, id);
  await workspace.scanner.manifestOf(root).update(() => ({ structures }));
}

/** After "Save as": the entry leads to the new project, which holds the pair's work from now on. */
export async function moveEntry(
  { grants, scanner }: Workspace,
  { entry, project }: Calls["moveEntry"]["input"],
): Promise<void> {
  const { root, original, files, project: current } = grants.get(entry, "entry").pair;
  const { path } = grants.get(project, "named");
  if (path === current) return;
  // A pair that had no project when it was listed may have got one since.
  const replaced = files[0] !== current && (await isFile(current)) ? current : original;
  const [file, savedAs] = [replaced, path].map((one) => portablePath(root, one));
  const sha256 = file === savedAs ? null : await digestOfFile(replaced);
  await scanner.manifestOf(root).update(({ pairs }) => ({
    pairs: [
      ...pairs.filter((pair) => pair.file !== file && pair.savedAs !== savedAs),
      ...(sha256 === null ? [] : [{ file, sha256, savedAs }]),
    ],
  }));
}
