import { lstat, realpath } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isVideoName } from "../../../core/formats/video.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Calls, ChosenFile, Listing } from "../contract.ts";
import { statOrNull } from "../../storage/files/disk.ts";
import { type Child, childrenOf, kindByName } from "../../storage/files/file-kind.ts";
import { checkFileName, isInside } from "../../storage/files/names.ts";
import type { Grants, PathGrant } from "./grants.ts";

/** labelme's and COCO's masks are JSON, which is no pair. */
function kindToPick(name: string): Child["kind"] | null {
  if (isVideoName(name)) return "video";
  return /\.json$/i.test(name) ? "data" : kindByName(name);
}

/** The browser's stand-in for native dialogs. It reaches nothing outside its roots, even by a link. */
export class Picker {
  constructor(
    private readonly grants: Grants,
    private readonly roots: readonly string[],
  ) {}

  async browse(folderId: string | undefined): Promise<Listing> {
    const roots = await this.realRoots();
    if (roots.length === 0) throw new InputError("No folder is served. Drop files on the window.");
    const folder = folderId === undefined ? roots[0] : await this.folderOf(folderId);

    const ancestors: string[] = [];
    for (let path = folder; path !== dirname(path); path = dirname(path)) {
      if (roots.some((root) => isInside(root, dirname(path)))) ancestors.unshift(dirname(path));
    }
    const entries: ChosenFile[] = [];
    for (const child of await childrenOf(folder, kindToPick)) {
      if (await this.admits(child))
        entries.push(await this.grants.addPath("listed", child.path, child.kind));
    }
    const list = (path: string): Promise<ChosenFile> =>
      this.grants.addPath("listed", path, "folder");
    return {
      folder: await list(folder),
      ancestors: await Promise.all(ancestors.map(list)),
      roots: await Promise.all(roots.map(list)),
      entries: entries.sort((a, b) => Number(b.kind === "folder") - Number(a.kind === "folder")),
    };
  }

  async nameFile({
    folder,
    name,
  }: Calls["nameFile"]["input"]): Promise<Calls["nameFile"]["output"]> {
    checkFileName(name, "file");
    const path = join(await this.folderOf(folder), name);
    const exists = (await lstat(path).catch(() => null)) !== null;
    if (exists) await this.confine(path);
    return { file: await this.grants.addPath("target", path), exists };
  }

  /** The path of a grant. One that the picker listed is checked again, as links can change. */
  async pathOf({ kind, path }: PathGrant): Promise<string> {
    if (kind === "listed" && (await statOrNull(path))) await this.confine(path);
    return path;
  }

  /** For the children of a folder that is itself inside the roots. */
  async admits({ path, isLink }: Child): Promise<boolean> {
    return !isLink || (await this.resolveInside(path)) !== null;
  }

  private folderOf(id: string): Promise<string> {
    return this.confine(this.grants.get(id, "listed", "named").path);
  }

  private async confine(path: string): Promise<string> {
    const real = await this.resolveInside(path);
    if (real !== null) return real;
    throw new InputError(
      `${path} is gone, or lies outside the folders that are served. Add its folder with --root.`,
    );
  }

  private async resolveInside(path: string): Promise<string | null> {
    const real = await realpath(path).catch(() => null);
    const roots = await this.realRoots();
    return real !== null && roots.some((root) => isInside(root, real)) ? real : null;
  }

  private async realRoots(): Promise<string[]> {
    const found = await Promise.all(this.roots.map((root) => realpath(root).catch(() => [])));
    return [...new Set(found.flat())];
  }
}
