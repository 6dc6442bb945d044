import { LRUCache } from "lru-cache";
import { randomUUID } from "node:crypto";
import { basename, dirname, resolve } from "node:path";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import type { ChosenFile, Draft } from "../contract.ts";
import { statOrNull, sourceAt, sourceOf } from "../../storage/files/disk.ts";
import { isVideoFile, kindByName, kindOf } from "../../storage/files/file-kind.ts";
import type { FoundPair } from "../../storage/folders/folder-scanner.ts";
import type { StoredDraft } from "../../storage/drafts.ts";
import type { RecentEntry } from "../../storage/recent-files.ts";

/**
 * Why the window may use a path: the user `named` it (on the command line or in a native dialog),
 * the browser's picker `listed` it, or the user gave it as the `target` of a save.
 */
export interface PathGrant {
  readonly kind: "named" | "listed" | "target";
  readonly path: string;
}

export type Grant =
  | PathGrant
  | { readonly kind: "draft"; readonly path: string }
  | { readonly kind: "photos"; readonly files: readonly string[] }
  | { readonly kind: "demo"; readonly name: string }
  | { readonly kind: "entry"; readonly pair: FoundPair }
  | { readonly kind: "upload"; readonly file: NamedBytes };

/** Dropped files wait in memory until they are opened; older ones make room past this many bytes. */
const UPLOAD_BUDGET_BYTES = 2 ** 30;

/** All that the window may reach, by ids that cannot be guessed. Granting again gives the same id. */
export class Grants {
  private readonly ids = new Map<string, string>();
  private readonly grants = new Map<string, Grant>();
  private readonly uploads = new LRUCache<string, NamedBytes>({
    maxSize: UPLOAD_BUDGET_BYTES,
    // The cache refuses an entry of no size, or of more than the whole budget.
    sizeCalculation: ({ bytes }) => Math.min(bytes.length + 1, UPLOAD_BUDGET_BYTES),
  });

  add(grant: Exclude<Grant, { kind: "upload" }>): string {
    const key = `${grant.kind} ${subjectOf(grant)}`;
    const id = this.ids.get(key) ?? randomUUID();
    this.ids.set(key, id);
    this.grants.set(id, grant);
    return id;
  }

  /** Honours an id that an earlier run gave out. */
  restore(id: string, grant: PathGrant): void {
    this.grants.set(id, grant);
  }

  /** `kind` spares a look at the disk, where the caller knows it. */
  async addPath(
    reason: PathGrant["kind"],
    given: string,
    kind?: ChosenFile["kind"],
  ): Promise<ChosenFile> {
    const path = resolve(given);
    return {
      id: this.add({ kind: reason, path }),
      name: basename(path) || path,
      kind: kind ?? (await kindAt(path)),
      place: dirname(path),
    };
  }

  /** Files that were opened together go by one id, which stands for all of theirs. */
  async addRecent(paths: RecentEntry): Promise<ChosenFile> {
    const files = await Promise.all(paths.map((path) => this.addPath("named", path)));
    if (files.length === 1) return files[0];
    const id = this.add({ kind: "photos", files: files.map((file) => file.id) });
    return { ...files[0], id, name: files.map(({ name }) => name).join(" + ") };
  }

  addDraft({ path, title, savedAt }: StoredDraft): Draft {
    return { id: this.add({ kind: "draft", path }), title, savedAt };
  }

  async addUpload(file: NamedBytes): Promise<ChosenFile> {
    const id = randomUUID();
    this.uploads.set(id, file);
    return { id, name: file.name, kind: await kindOf(sourceOf(file)), place: "" };
  }

  has(id: string): boolean {
    return this.grants.has(id);
  }

  /** The grant with this id, which must be of one of these kinds. */
  get<Kind extends Grant["kind"]>(id: string, ...kinds: Kind[]): Grant & { kind: Kind } {
    const file = this.uploads.get(id);
    const grant = file ? ({ kind: "upload", file } as const) : this.grants.get(id);
    if (grant && kinds.includes(grant.kind as Kind)) return grant as Grant & { kind: Kind };
    throw new InputError("That file or folder was not chosen for this. Choose it again.");
  }
}

function subjectOf(grant: Exclude<Grant, { kind: "upload" }>): string {
  if (grant.kind === "entry") return `${grant.pair.root}\0${grant.pair.title}`;
  if (grant.kind === "photos") return grant.files.join();
  return grant.kind === "demo" ? grant.name : grant.path;
}

async function kindAt(path: string): Promise<ChosenFile["kind"]> {
  if ((await statOrNull(path))?.isDirectory()) return "folder";
  if (await isVideoFile(path).catch(() => false)) return "video";
  // A file that cannot be read says so when it is opened.
  return kindByName(path) ?? kindOf(sourceAt(path)).catch(() => "data" as const);
}
