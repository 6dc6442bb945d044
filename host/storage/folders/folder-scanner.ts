import { basename, join } from "node:path";
import type { ReviewStatus } from "../../../core/project/document.ts";
import type { Style } from "../../../core/project/shared-styles.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import { InputError } from "../../../core/input-error.ts";
import { statOrNull } from "../files/disk.ts";
import { type Child, childrenOf } from "../files/list-folder.ts";
import { compareNames, portablePath, PROJECT_EXTENSION, uniqueNamer } from "../files/names.ts";
import type { RunTask } from "../../workers/tasks.ts";
import { isExportFolder } from "./export-folder.ts";
import { COLMAP_FOLDER_ENDING } from "./export-names.ts";
import type { Glance } from "./glance.ts";
import { pairByName } from "./pair-by-name.ts";
import { groupFiles } from "./pairs-in-folder.ts";

export interface FoundPair {
  /** Unique in the scan; a pair in a sub-folder has that folder in front, with a forward slash. */
  readonly title: string;
  /** A project, or a data file, or two photos. */
  readonly files: readonly string[];
  /** Where its project is, or will be once it is edited. */
  readonly project: string;
  readonly status: ReviewStatus;
  readonly isEdited: boolean;
  readonly styles: readonly Style[];
}

export interface Scan {
  readonly title: string;
  readonly pairs: readonly FoundPair[];
  /** Every data file and project that was seen, whether or not it stands for a pair. */
  readonly dataFiles: readonly string[];
  readonly warnings: readonly string[];
}

/** Whether a file or a sub-folder may be part of the scan. */
export type Admits = (child: Child) => Promise<boolean>;

/** Deep enough for `set/scene/pair/`, and shallow enough to survive a scan of a home folder. */
const MAX_DEPTH = 3;
const NAMES_SHOWN = 4;

/** Finds the pairs in a folder and its sub-folders. It reads a project again only if it changed. */
export class FolderScanner {
  private readonly glances = new Map<string, { stamp: string; glance: Glance }>();

  constructor(private readonly run: RunTask) {}

  async scan(root: string, admits: Admits): Promise<Scan> {
    const warnings: string[] = [];
    const tree = await listTree(root, admits, warnings);
    const glances = new Map<string, Glance>();
    const dataFiles = [...tree.values()]
      .flat()
      .filter(({ kind }) => kind === "data" || kind === "project");
    for (const { kind, path } of dataFiles) {
      if (kind === "project") glances.set(path, await this.glance(path));
    }
    const inProjects = new Set([...glances.values()].flatMap(({ photoPaths }) => photoPaths));

    const pairs: FoundPair[] = [];
    const unpaired: string[] = [];
    const unique = uniqueNamer();
    // A parent comes before its sub-folders, so that it can take the photos that pair across them.
    for (const [folder, children] of tree) {
      const grouping = groupFiles(folder, children, inProjects);
      for (const [name, files] of pairsAcrossFolders(children, tree)) {
        if (!grouping.pairs.has(name) && !inProjects.has(files[0])) grouping.pairs.set(name, files);
        for (const file of files) inProjects.add(file);
      }
      for (const [name, files] of grouping.pairs) {
        const standsForFolder = folder !== root && name === basename(folder);
        const glance = glances.get(files[0]);
        pairs.push({
          title: unique(portablePath(root, standsForFolder ? folder : join(folder, name))),
          files,
          project: glance ? files[0] : join(folder, name + PROJECT_EXTENSION),
          status: glance?.status ?? "new",
          isEdited: glance?.isEdited ?? false,
          styles: glance?.styles ?? [],
        });
      }
      unpaired.push(...grouping.unpaired.map((name) => portablePath(root, join(folder, name))));
    }
    if (unpaired.length > 0) warnings.push(describeUnpaired(unpaired));
    pairs.sort((a, b) => compareNames(a.title, b.title));
    return { title: basename(root), pairs, dataFiles: dataFiles.map(({ path }) => path), warnings };
  }

  private async glance(path: string): Promise<Glance> {
    const stats = await statOrNull(path);
    const stamp = `${stats?.ino} ${stats?.size} ${stats?.mtimeMs}`;
    const known = this.glances.get(path);
    if (known?.stamp === stamp) return known.glance;
    const glance = await this.run("glanceAtProject", path).catch((error: unknown): Glance => {
      if (!(error instanceof InputError)) throw error;
      // It stays in the list, and says what is wrong with it when it is opened.
      return { status: "new", isEdited: false, styles: [], photoPaths: [] };
    });
    this.glances.set(path, { stamp, glance });
    return glance;
  }
}

/** The children of each folder, parents first. */
async function listTree(
  root: string,
  admits: Admits,
  warnings: string[],
): Promise<Map<string, Child[]>> {
  const tree = new Map<string, Child[]>();
  const queue = [{ folder: root, depth: 0 }];
  for (const { folder, depth } of queue) {
    const all = await childrenOf(folder).catch((error: unknown) => {
      if (folder === root || !(error instanceof InputError)) throw error;
      warnings.push(error.message);
      return [];
    });
    const children: Child[] = [];
    for (const child of all) if (await admits(child)) children.push(child);
    tree.set(folder, children);
    for (const { kind, name, path } of depth < MAX_DEPTH ? children : []) {
      if (kind !== "folder" || name === "node_modules" || name.endsWith(COLMAP_FOLDER_ENDING))
        continue;
      if (!(await isExportFolder(path))) queue.push({ folder: path, depth: depth + 1 });
    }
  }
  return tree;
}

/** Photos of the same name in sub-folders such as `left/` and `right/`. */
function pairsAcrossFolders(children: Child[], tree: Map<string, Child[]>): Map<string, string[]> {
  const folders = new Map(
    children.filter(({ kind }) => kind === "folder").map(({ name, path }) => [name, path]),
  );
  const pairs = new Map<string, string[]>();
  for (const { files: sides } of pairByName([...folders.keys()])) {
    const [left, right] = sides.map((side) =>
      (tree.get(folders.get(side) ?? "") ?? []).filter(({ kind }) => kind === "photo"),
    );
    // `scene1/` and `scene2/` with a pair in each are two scenes, not two sides.
    if (pairByName(left.map(({ name }) => name)).length > 0) continue;
    if (left.length === 2 && /\d$/.test(sides[0])) continue;
    const rightByStem = new Map(right.map(({ name, path }) => [stemOf(name), path]));
    for (const { name, path } of left) {
      const partner = rightByStem.get(stemOf(name));
      if (partner) pairs.set(stemOf(name), [path, partner]);
    }
  }
  return pairs;
}

function describeUnpaired(names: string[]): string {
  const rest = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : "";
  return (
    `No second photo was found for ${names.slice(0, NAMES_SHOWN).join(", ")}${rest}. ` +
    "Name a pair like x1.jpg and x2.jpg, or give it a sub-folder of its own."
  );
}

export function noPairsIn(folder: string, warnings: readonly string[]): InputError {
  const advice = warnings.join(" ") || "Choose a folder of photos, files of matches or projects.";
  return new InputError(`${folder} holds no pairs. ${advice}`);
}
