/** Finds the pairs of a folder as they are on the disk now. It writes nothing. */
import { basename, dirname, join, resolve } from "node:path";
import pLimit from "p-limit";
import type { ReviewStatus } from "../../../core/project/document.ts";
import {
  type ProjectStructure,
  type Style,
  updateStructures,
} from "../../../core/project/project-structures.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { digestOfFile, isFile, statOrNull } from "../files/disk.ts";
import { type Child, childrenOf, kindByName } from "../files/file-kind.ts";
import { portablePath, PROJECT_EXTENSION, sortedByName, uniqueNamer } from "../files/names.ts";
import { batchFailuresIn } from "./batch-failures.ts";
import { COLMAP_FOLDER_ENDING, isExportFolder } from "./export-folder.ts";
import { ManifestFile, type MovedPair } from "./manifest.ts";
import { findMasks } from "./masks-among-photos.ts";
import { pairsAcrossFolders } from "./pairs-across-folders.ts";
import { groupFiles } from "./pairs-in-folder.ts";
import { type ProjectHead, readProjectHead } from "./project-head.ts";

export interface FoundPair {
  /** The folder that was scanned. */
  readonly root: string;
  /** Unique in the scan; a pair in a sub-folder has that folder in front, with a forward slash. */
  readonly title: string;
  /** A project, or a data file, or two photos. */
  readonly files: readonly string[];
  /** Where its project is, or will be once it is edited. */
  readonly project: string;
  /** The file that stood for it before it was saved under another name; else the first of `files`. */
  readonly original: string;
  /** The data file of its name, also where a project stands for that. */
  readonly dataFile?: string;
  /** Where its photos should be, as far as names and its project tell. */
  readonly photos: readonly string[];
  /** The folder's, for a data file that cannot be read without any. */
  readonly readOptions: ReadOptions;
  readonly status: ReviewStatus;
  readonly styles: readonly Style[];
  /** Why a batch failed on it, if its files have not changed since. */
  readonly failure?: string;
}

export interface Scan {
  readonly root: string;
  readonly title: string;
  readonly pairs: readonly FoundPair[];
  /** Pairs that a batch failed on, and that have no file here. */
  readonly failed: readonly { readonly title: string; readonly cause: string }[];
  readonly structures: readonly ProjectStructure[];
  /** Every data file and project that was seen, whether or not it stands for a pair. */
  readonly dataFiles: readonly string[];
  readonly warnings: readonly string[];
}

/** Whether a file or a sub-folder may be part of the scan. */
export type Admits = (child: Child) => Promise<boolean>;

/** The children of each folder, parents first. */
type Tree = Map<string, Child[]>;

interface Listing {
  /** Without the masks. */
  readonly tree: Tree;
  readonly withMasks: ReadonlySet<string>;
}

/** Deep enough for `set/scene/pair/`, and shallow enough to survive a scan of a home folder. */
const MAX_DEPTH = 3;
const NAMES_SHOWN = 4;

/** Read at once. It is far below any limit on open files, and lets other requests in between. */
const OPEN_FILES = 32;

/** Text that changes whenever the file does, also if its time is set back. Empty if it is missing. */
export async function stampOf(path: string): Promise<string> {
  const stats = await statOrNull(path);
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : "";
}

/** Makes a reader of files that reads each again only when it has changed. */
function onChange<Value>(read: (path: string) => Promise<Value>): typeof read {
  const known = new Map<string, { stamp: string; value: Value }>();
  const limit = pLimit(OPEN_FILES);
  return async (path) => {
    const stamp = await stampOf(path);
    const earlier = known.get(path);
    if (earlier?.stamp === stamp) return earlier.value;
    const value = await limit(read, path);
    known.set(path, { stamp, value });
    return value;
  };
}

export class FolderScanner {
  private readonly headOf = onChange(readProjectHead);
  private readonly digestOf = onChange((path) => digestOfFile(path).catch(() => null));

  /** `dataFolder` holds the manifests of folders that cannot hold their own. */
  constructor(private readonly dataFolder?: string) {}

  manifestOf(root: string): ManifestFile {
    return new ManifestFile(root, this.dataFolder);
  }

  /** `knownMasks` are paths that are not to be taken for photos, whatever they look like. */
  async scan(root: string, admits: Admits, knownMasks: readonly string[] = []): Promise<Scan> {
    const { manifest, warning } = await this.manifestOf(root).read();
    const warnings = warning === null ? [] : [warning];
    const listing = await listTree(root, admits, knownMasks, warnings);
    const { tree } = listing;
    const dataFiles = [...tree.values()]
      .flat()
      .filter(({ kind }) => kind === "data" || kind === "project");
    const moves = await this.movesIn(root, manifest.pairs, admits);
    const projects = dataFiles.filter(({ kind }) => kind === "project").map(({ path }) => path);
    const heads = new Map(
      await Promise.all(
        [...projects, ...moves.values()].map(
          async (path) => [path, await this.headOf(path)] as const,
        ),
      ),
    );

    const found = findPairs(root, listing, heads, moves, warnings);
    const { pairs, failed } = await withFailures(
      root,
      tree,
      found.map((pair) => ({ ...pair, root, readOptions: manifest.readOptions })),
    );
    return {
      root,
      title: basename(root),
      pairs,
      failed,
      structures: updateStructures(
        manifest.structures,
        pairs.flatMap(({ styles }) => styles),
      ),
      dataFiles: [...dataFiles.map(({ path }) => path), ...moves.values()],
      warnings,
    };
  }

  /** The projects that pairs were saved as, by the file that each took over from. */
  private async movesIn(
    root: string,
    moved: readonly MovedPair[],
    admits: Admits,
  ): Promise<Map<string, string>> {
    const moves = new Map<string, string>();
    for (const { file, sha256, savedAs } of moved) {
      const [original, path] = [resolve(root, file), resolve(root, savedAs)];
      // It may lead anywhere, and so is admitted as a link would be.
      const isSound =
        kindByName(path) === "project" &&
        (await admits({ name: basename(path), path, kind: "project", isLink: true })) &&
        (await isFile(path)) &&
        (await this.digestOf(original)) === sha256;
      if (isSound) moves.set(original, path);
    }
    return moves;
  }
}

function findPairs(
  root: string,
  { tree, withMasks }: Listing,
  heads: ReadonlyMap<string, ProjectHead>,
  moves: ReadonlyMap<string, string>,
  warnings: string[],
): Omit<FoundPair, "root" | "readOptions">[] {
  const savedAs = new Set(moves.values());
  // The photos of a moved pair that had no project must still be found, and lead to the new one.
  const taken = new Set(
    [...heads].flatMap(([path, { photoPaths }]) => (savedAs.has(path) ? [] : photoPaths)),
  );
  const pairs: ReturnType<typeof findPairs> = [];
  const unpaired: string[] = [];
  const series: string[][] = [];
  const unique = uniqueNamer();
  const views = new Set<string>();
  // A parent comes before its sub-folders, so that it can take the photos that pair across them.
  for (const [folder, all] of tree) {
    const children = all.filter(({ path }) => !savedAs.has(path));
    const grouping = groupFiles(folder, children, taken, {
      isOneView: views.has(folder),
      hasMasks: withMasks.has(folder),
    });
    const across = views.has(folder) ? [] : pairsAcrossFolders(children, tree);
    for (const view of across.flatMap(({ folders }) => folders)) views.add(view);
    for (const { name, files } of across.flatMap((found) => found.pairs)) {
      const namesake = grouping.pairs.get(name);
      // A file of matches of its name stands for it, unless that has photos of its own.
      const isOther =
        namesake && (heads.get(namesake.files[0])?.photoPaths ?? namesake.photos).length > 0;
      if (!taken.has(files[0]) && (!namesake || isOther)) {
        const own = isOther ? `${basename(dirname(files[0]))}-${name}` : name;
        grouping.pairs.set(own, { files, photos: files });
      }
      for (const file of files) taken.add(file);
    }
    for (const [name, group] of grouping.pairs) {
      const standsForFolder = folder !== root && name === basename(folder);
      const [original] = group.files;
      const current = moves.get(original) ?? original;
      const head = heads.get(current);
      const beside = join(folder, name + PROJECT_EXTENSION);
      // Another pair may have been saved under this one's name.
      const fresh = savedAs.has(beside) ? join(folder, `${name}-2${PROJECT_EXTENSION}`) : beside;
      pairs.push({
        title: unique(portablePath(root, standsForFolder ? folder : join(folder, name))),
        files: head ? [current] : group.files,
        project: head ? current : fresh,
        original,
        dataFile: group.dataFile,
        photos: head?.photoPaths ?? group.photos,
        status: head?.status ?? "new",
        styles: head?.styles ?? [],
      });
    }
    const strays = grouping.unpaired.map((name) => portablePath(root, join(folder, name)));
    if (!views.has(folder) && isSeries(strays)) series.push(strays);
    else unpaired.push(...strays);
  }
  if (series.length > 0) warnings.push(describeSeries(series));
  if (unpaired.length > 0) warnings.push(describeUnpaired(unpaired));
  return sortedByName(pairs, ({ title }) => title);
}

async function withFailures(
  root: string,
  tree: Tree,
  found: readonly FoundPair[],
): Promise<Pick<Scan, "pairs" | "failed">> {
  const pairs = new Map(found.map((pair) => [pair.title, pair]));
  const failed: Scan["failed"][number][] = [];
  for (const [folder, children] of tree) {
    for (const [name, { cause, time }] of await batchFailuresIn(children)) {
      const title = portablePath(root, join(folder, name));
      const pair = pairs.get(title);
      if (!pair) failed.push({ title, cause });
      else if (await areOlder(pair.files, time)) pairs.set(title, { ...pair, failure: cause });
    }
  }
  return { pairs: [...pairs.values()], failed };
}

async function areOlder(paths: readonly string[], time: number): Promise<boolean> {
  return (await Promise.all(paths.map(statOrNull))).every(
    (stats) => stats && stats.mtimeMs <= time,
  );
}

async function listTree(
  root: string,
  admits: Admits,
  knownMasks: readonly string[],
  warnings: string[],
): Promise<Listing> {
  const tree: Tree = new Map();
  const withMasks = new Set<string>();
  const queue = [{ folder: root, depth: 0 }];
  const namedMasks: string[] = [];
  const tooDeep: string[] = [];
  for (const { folder, depth } of queue) {
    const all = await childrenOf(folder).catch((error: unknown) => {
      if (folder === root || !(error instanceof InputError)) throw error;
      warnings.push(error.message);
      return [];
    });
    const children: Child[] = [];
    for (const child of all) if (await admits(child)) children.push(child);
    const masks = await findMasks(portablePath(root, folder), children);
    const others = children.filter(
      (child) => !masks.has(child) && !knownMasks.includes(child.path),
    );
    tree.set(folder, others);
    if (others.length < children.length) withMasks.add(folder);
    for (const [{ path }, evidence] of masks) {
      if (evidence === "name" && !knownMasks.includes(path))
        namedMasks.push(portablePath(root, path));
    }
    for (const { kind, name, path } of children) {
      if (kind !== "folder" || name === "node_modules" || name.endsWith(COLMAP_FOLDER_ENDING))
        continue;
      if (await isExportFolder(path)) continue;
      if (depth < MAX_DEPTH) queue.push({ folder: path, depth: depth + 1 });
      else tooDeep.push(portablePath(root, path));
    }
  }
  if (namedMasks.length > 0) {
    warnings.push(`Taken for masks by their names, and not paired: ${someOf(namedMasks)}.`);
  }
  if (tooDeep.length > 0) {
    warnings.push(`Not searched, being over ${MAX_DEPTH} folders deep: ${someOf(tooDeep)}.`);
  }
  return { tree, withMasks };
}

function someOf(names: readonly string[]): string {
  const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return names.slice(0, NAMES_SHOWN).join(", ") + rest;
}

/** Three or more names that differ only in their numbers. */
function isSeries(names: readonly string[]): boolean {
  return names.length > 2 && new Set(names.map((name) => name.replace(/\d+/g, "0"))).size === 1;
}

function describeSeries(series: readonly string[][]): string {
  const [[first, second]] = series;
  return (
    `${someOf(series.flat())} are a series of frames, which pairfit clip follows as one video. ` +
    `For pairs, put a text file in this folder with a line such as "${first},${second}" for each, ` +
    "and give that file to pairfit batch."
  );
}

function describeUnpaired(names: string[]): string {
  return (
    `No second photo was found for ${someOf(names)}. ` +
    "Name a pair like x1.jpg and x2.jpg, or give it a sub-folder of its own."
  );
}

export function noPairsIn(folder: string, warnings: readonly string[]): InputError {
  const advice = warnings.join(" ") || "Choose a folder of photos, files of matches or projects.";
  return new InputError(`${folder} holds no pairs. ${advice}`);
}
