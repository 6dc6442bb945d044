import { randomUUID } from "node:crypto";
import { dirname } from "node:path";
import type { PairDocument, PhotoReference } from "../../core/document/document.ts";
import { extensionOf } from "../../core/formats/file-name.ts";
import { InputError } from "../../core/input-error.ts";
import type { Calls, OpenPair, SaveState } from "../api/contract.ts";
import { sweepLeftovers } from "../files/atomic-write.ts";
import { PROJECT_EXTENSION } from "../files/names.ts";
import { forBoth, type LoadedPair, type Pair, type Photo, referenceTo } from "../pairs/pair.ts";
import type { Drafts } from "../storage/drafts.ts";
import { InOrder } from "../storage/in-order.ts";
import { PairStore, type Stored } from "../storage/pair-store.ts";
import { ProjectFile } from "../storage/project-file.ts";
import type { RecentFiles } from "../storage/recent-files.ts";
import type { Grants } from "./grants.ts";
import type { Session, Sessions } from "./sessions.ts";

/** The pairs that windows have open, and the photos that they may show. */
export class OpenPairs {
  /** Photos that were chosen one by one, to attach or to relink. */
  private readonly addedPhotos = new Map<string, Photo>();
  /** One queue for all, since two windows may save the same file. */
  private readonly saves = new InOrder();

  constructor(
    private readonly grants: Grants,
    private readonly drafts: Drafts,
    private readonly recent: RecentFiles,
    private readonly sessions: Sessions,
  ) {}

  async add(
    loaded: LoadedPair,
    files: { project?: ProjectFile; draft?: ProjectFile },
  ): Promise<OpenPair> {
    const { title, document, photoProblems, warnings } = loaded;
    if (files.project) await sweepLeftovers(dirname(files.project.path));
    const id = randomUUID();
    const store = new PairStore(this.drafts, title, files);
    await this.sessions.keep(id, {
      title,
      store,
      photos: new Map(loaded.photos.flatMap((photo) => (photo ? [[photo.sha256, photo]] : []))),
      lostPaths: new Map(
        document.photos.flatMap((photo, view) =>
          photo ? [[photo.sha256, loaded.lostPaths[view]]] : [],
        ),
      ),
    });
    const saveState = await this.describe(
      store,
      files.project ? { kind: "saved", path: files.project.path } : { kind: "draft" },
    );
    return { id, title, document, saveState, photoProblems, warnings };
  }

  addPhoto(photo: Photo): PhotoReference {
    this.addedPhotos.set(photo.sha256, photo);
    for (const { photos } of this.sessions.all()) {
      if (photos.has(photo.sha256)) photos.set(photo.sha256, photo);
    }
    return referenceTo(photo);
  }

  async photo(sha256: string): Promise<Photo> {
    const newest = this.sessions.all().findLast(({ photos }) => photos.has(sha256));
    const photo =
      newest?.photos.get(sha256) ??
      this.addedPhotos.get(sha256) ??
      (await this.sessions.findLeftWith(sha256))?.photos.get(sha256);
    if (!photo) throw new InputError("That photo is not open. Attach or relink it, and try again.");
    return photo;
  }

  /** The window's document with its photos. The paths in the document are never believed. */
  async resolve(id: string, document: PairDocument): Promise<Pair & { title: string }> {
    const { title, photos, lostPaths } = await this.session(id);
    const digests = forBoth((view) => document.photos[view]?.sha256 ?? "");
    return {
      title,
      document,
      photos: forBoth(
        (view) => photos.get(digests[view]) ?? this.addedPhotos.get(digests[view]) ?? null,
      ),
      lostPaths: forBoth((view) => lostPaths.get(digests[view]) ?? null),
    };
  }

  async save({ pair: id, document, overwrite }: Calls["save"]["input"]): Promise<SaveState> {
    return this.store(id, document, (store, pair) => store.save(pair, overwrite));
  }

  async saveAs({ pair: id, document, target }: Calls["saveAs"]["input"]): Promise<SaveState> {
    const { path } = this.grants.get(target, "target");
    // The user agreed to replace the file that they named, and no other.
    const isAsNamed = extensionOf(path) === PROJECT_EXTENSION;
    const project = new ProjectFile(isAsNamed ? path : path + PROJECT_EXTENSION);
    const state = await this.store(id, document, (store, pair) =>
      store.saveTo(project, pair, isAsNamed),
    );
    if (state.kind === "saved") await this.recent.add(project.path);
    if (state.kind !== "conflict") return state;
    return {
      kind: "failed",
      message: `${project.path} exists. Give that whole name to replace it.`,
    };
  }

  close(id: string): Promise<void> {
    return this.saves.run(() => this.sessions.end(id));
  }

  /** Settles when every save that was asked for has ended. */
  saved(): Promise<void> {
    return this.saves.drained();
  }

  private store(
    id: string,
    document: PairDocument,
    write: (store: PairStore, pair: Pair) => Promise<Stored>,
  ): Promise<SaveState> {
    return this.saves.run(async () => {
      const session = await this.session(id);
      const pair = await this.resolve(id, document);
      const stored = await write(session.store, pair);
      for (const photo of pair.photos) if (photo) session.photos.set(photo.sha256, photo);
      await this.sessions.keep(id, session);
      return this.describe(session.store, stored);
    });
  }

  private async session(id: string): Promise<Session> {
    const session = await this.sessions.find(id);
    if (!session) throw new InputError("That pair is no longer open. Open it again.");
    return session;
  }

  private async describe({ draftPath: path }: PairStore, stored: Stored): Promise<SaveState> {
    if (stored.kind === "saved") {
      return { kind: "saved", file: await this.grants.addPath("named", stored.path, "project") };
    }
    return path === null ? stored : { ...stored, draft: this.grants.add({ kind: "draft", path }) };
  }
}
