import { dirname } from "node:path";
import type { PhotoReference } from "../../../core/project/document.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import type { Calls, Opened } from "../api/contract.ts";
import { isFile, statOrNull } from "../../storage/files/disk.ts";
import { isInside, PROJECT_EXTENSION, safeFileName } from "../../storage/files/names.ts";
import { readSource, type Source, sourceAt, sourceOf } from "../../storage/files/source.ts";
import { type FoundPair, noPairsIn } from "../../storage/folders/folder-scanner.ts";
import { loadOnePair, loadPair, sortFiles } from "../../storage/pairs/load-pair.ts";
import { forBoth, type Photo } from "../../storage/pairs/pair.ts";
import { ProjectFile } from "../../storage/project-file.ts";
import { listFolder } from "./folders.ts";
import type { Workspace } from "./workspace.ts";

export async function open(
  workspace: Workspace,
  { files: ids, options }: Calls["open"]["input"],
): Promise<Opened> {
  const { grants, lanes, recent } = workspace;
  lanes.endWarmUp();
  if (ids.length === 1) {
    const grant = grants.get(
      ids[0],
      "named",
      "listed",
      "upload",
      "draft",
      "entry",
      "demo",
      "photos",
    );
    if (grant.kind === "photos") return openFiles(workspace, [...grant.files], options);
    if (grant.kind === "demo") return openDemo(workspace, grant.name);
    if (grant.kind === "draft") return openDraft(workspace, grant.path);
    if (grant.kind === "entry") return openEntry(workspace, grant.pair, options);
    if (grant.kind !== "upload" && (await statOrNull(grant.path))?.isDirectory()) {
      const folder = await listFolder(workspace, ids[0]);
      if (folder.entries.length === 0) throw noPairsIn(folder.title, folder.warnings);
      await recent.add(grant.path);
      return { kind: "folder", folder };
    }
  }
  return openFiles(workspace, ids, options);
}

export async function addPhoto(workspace: Workspace, id: string): Promise<PhotoReference> {
  const source = await sourceFor(workspace, id);
  const photo = await workspace.lanes.files.run("describePhoto", { source, thorough: true });
  return workspace.pairs.addPhoto(photo);
}

async function openFiles(
  workspace: Workspace,
  ids: string[],
  options?: ReadOptions,
): Promise<Opened> {
  const { drafts, grants, lanes, pairs, recent } = workspace;
  const files = await sortFiles(await Promise.all(ids.map((id) => sourceFor(workspace, id))));
  if (!files.data && files.photos.length === 1) {
    const [{ name, path }] = files.photos;
    const file = { id: ids[0], name, kind: "photo", place: path ? dirname(path) : "" } as const;
    return { kind: "photo", file, photo: await addPhoto(workspace, ids[0]) };
  }
  const loaded = await loadPair(lanes.files.run, files, { options, thorough: true });
  if ("pairs" in loaded) return loaded;
  const path = files.data?.path;
  const paths = (files.data ? [files.data] : files.photos).map((source) => source.path);
  if (paths.every((one) => one !== null)) await recent.add(...paths);
  const project =
    path && loaded.projectDigest ? new ProjectFile(path, loaded.projectDigest) : undefined;
  const draft = project ? undefined : await drafts.newestTitled(loaded.title);
  const pair = await pairs.add(loaded, { project, inputs: paths.filter((one) => one !== null) });
  return { kind: "pair", pair: draft ? { ...pair, namesake: grants.addDraft(draft) } : pair };
}

/** A pair of a folder keeps its edits in a project there, which stands for it from then on. */
async function openEntry(
  workspace: Workspace,
  entry: FoundPair,
  options?: ReadOptions,
): Promise<Opened> {
  const key = options?.pair;
  const path =
    key === undefined
      ? entry.project
      : entry.project.slice(0, -PROJECT_EXTENSION.length) +
        safeFileName(`-${key}${PROJECT_EXTENSION}`);
  const isSaved = await isFile(path);
  const files = await sortFiles((isSaved ? [path] : entry.files).map(sourceAt));
  const loaded = await loadPair(workspace.lanes.files.run, files, {
    options: isSaved ? {} : options,
    thorough: isSaved || workspace.ahead.matched !== path,
  });
  if ("pairs" in loaded) return loaded;
  const project = new ProjectFile(path, loaded.projectDigest);
  const title = key === undefined ? entry.title : loaded.title;
  const pair = await workspace.pairs.add({ ...loaded, title }, { project, inputs: entry.files });
  return { kind: "pair", pair };
}

async function openDemo({ builtFolder, lanes, pairs }: Workspace, id: string): Promise<Opened> {
  const demo = await lanes.files.run("loadDemo", { builtFolder, id });
  return { kind: "pair", pair: await pairs.add(demo, {}) };
}

async function openDraft({ lanes, pairs }: Workspace, path: string): Promise<Opened> {
  const loaded = await loadOnePair(lanes.files.run, { data: sourceAt(path), photos: [] });
  // The draft's folder goes when the work is saved, so the photos in it must move with the work.
  const takeOut = async (photo: Photo | null): Promise<Photo | null> =>
    photo?.source.path && isInside(dirname(path), photo.source.path)
      ? { ...photo, source: sourceOf(await readSource(photo.source)) }
      : photo;
  const photos = await Promise.all(forBoth((view) => takeOut(loaded.photos[view])));
  const draft = new ProjectFile(path, loaded.projectDigest);
  return { kind: "pair", pair: await pairs.add({ ...loaded, photos }, { draft }) };
}

export async function sourceFor({ grants, picker }: Workspace, id: string): Promise<Source> {
  const grant = grants.get(id, "named", "listed", "upload");
  return grant.kind === "upload" ? sourceOf(grant.file) : sourceAt(await picker.pathOf(grant));
}
