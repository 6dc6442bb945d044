import pLimit from "p-limit";
import { randomUUID } from "node:crypto";
import { dirname } from "node:path";
import type { PhotoReference } from "../../../core/project/document.ts";
import { follow, type Project } from "../../../core/project/history.ts";
import { extensionOf } from "../../../core/formats/file-name.ts";
import { modelsFor } from "../../../core/geometry/model-name.ts";
import { InputError } from "../../../core/input-error.ts";
import { MAX_POINTS } from "../../../core/limits.ts";
import type { Calls, OpenPair, SaveState, Whole } from "../contract.ts";
import { sweepLeftovers } from "../../storage/files/atomic-write.ts";
import { PROJECT_EXTENSION } from "../../storage/files/names.ts";
import {
  forBoth,
  type LoadedPair,
  type Pair,
  type Photo,
  referenceTo,
} from "../../storage/pair.ts";
import type { Drafts } from "../../storage/drafts.ts";
import { PairStore, type Stored } from "../../storage/pair-store.ts";
import { describeBackup } from "../../storage/overwrite.ts";
import type { ProjectFile } from "../../storage/project-file.ts";
import type { RecentFiles } from "../../storage/recent-files.ts";
import type { Grants } from "./grants.ts";
import type { Session, Sessions } from "./sessions.ts";

type Write = (store: PairStore, pair: Pair) => Promise<Stored>;

/** The pairs that windows have open, and the photos that they may show. */
export class OpenPairs {
  /** Photos that were chosen one by one, to attach or to relink. */
  private readonly addedPhotos = new Map<string, Photo>();
  /** One queue for all, since two windows may save the same file. */
  private readonly saves = pLimit(1);

  constructor(
    private readonly grants: Grants,
    private readonly drafts: Drafts,
    private readonly recent: RecentFiles,
    private readonly sessions: Sessions,
  ) {}

  async add(
    loaded: LoadedPair,
    files: { project?: ProjectFile; draft?: ProjectFile; inputs?: readonly string[] },
  ): Promise<OpenPair> {
    const { title, document, history, photoProblems, warnings } = loaded;
    if (files.project) await sweepLeftovers(dirname(files.project.path));
    const id = randomUUID();
    const store = new PairStore(this.drafts, title, files);
    await this.sessions.keep(id, {
      title,
      store,
      inputs: files.inputs ?? [],
      project: { document, history },
      revision: 0,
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
    return { id, title, document, history, saveState, photoProblems, warnings };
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

  /** A project that the window sent, with its photos, and the files that no export may replace. */
  async resolve(id: string, project: Project): Promise<Pair & { title: string; inputs: string[] }> {
    const session = await this.session(id);
    const { title, store } = session;
    const inputs = [session.inputs, store.projectPath ?? [], store.draftPath ?? []].flat();
    return { title, inputs, ...this.withPhotos(session, project) };
  }

  save(input: Calls["save"]["input"]): Promise<SaveState> {
    return this.storeWhole(input, (store, pair) => store.save(pair, input.overwrite));
  }

  edit({ pair: id, revision, moves }: Calls["edit"]["input"]): Promise<Calls["edit"]["output"]> {
    return this.saves(async () => {
      const session = await this.session(id);
      if (!session.project || session.revision !== revision) return { kind: "stale" };
      const project = moves.reduce(follow, session.project);
      const { model, points } = project.document;
      if (points.count > MAX_POINTS || !modelsFor(points.dimension).includes(model)) {
        throw new InputError("That edit would leave a project that cannot be opened.");
      }
      return this.store(id, project, revision + 1, (store, pair) => store.save(pair));
    });
  }

  async saveAs(input: Calls["saveAs"]["input"]): Promise<SaveState> {
    const { path } = this.grants.get(input.target, "target");
    // The user agreed to replace the file that they named, and no other.
    const isAsNamed = extensionOf(path) === PROJECT_EXTENSION;
    const file = isAsNamed ? path : path + PROJECT_EXTENSION;
    const state = await this.storeWhole(input, (store, pair) =>
      store.saveAs(file, pair, isAsNamed),
    );
    if (state.kind === "saved") await this.recent.add(file);
    if (state.kind !== "conflict") return state;
    return {
      kind: "failed",
      message: `${file} exists. Give that whole name to replace it.`,
    };
  }

  isOutdated(id: string): Promise<boolean> {
    return this.saves(async () => (await this.session(id)).store.isOutdated());
  }

  close(id: string): Promise<void> {
    return this.saves(() => this.sessions.end(id));
  }

  /** Settles when every save that was asked for has ended. */
  saved(): Promise<void> {
    return this.saves(() => {});
  }

  private storeWhole(whole: Whole, write: Write): Promise<SaveState> {
    const { pair, document, history, revision } = whole;
    return this.saves(() => this.store(pair, { document, history }, revision, write));
  }

  private async store(
    id: string,
    project: Project,
    revision: number | undefined,
    write: Write,
  ): Promise<SaveState> {
    const session = await this.session(id);
    const pair = this.withPhotos(session, project);
    const stored = await write(session.store, pair);
    session.project = project;
    session.revision = revision;
    for (const photo of pair.photos) if (photo) session.photos.set(photo.sha256, photo);
    await this.sessions.keep(id, session);
    return this.describe(session.store, stored);
  }

  /** The paths in a document are never believed. */
  private withPhotos({ photos, lostPaths }: Session, project: Project): Pair {
    const digests = forBoth((view) => project.document.photos[view]?.sha256 ?? "");
    return {
      ...project,
      photos: forBoth(
        (view) => photos.get(digests[view]) ?? this.addedPhotos.get(digests[view]) ?? null,
      ),
      lostPaths: forBoth((view) => lostPaths.get(digests[view]) ?? null),
    };
  }

  private async session(id: string): Promise<Session> {
    const session = await this.sessions.find(id);
    if (!session) throw new InputError("That pair is no longer open. Open it again.");
    return session;
  }

  private async describe({ draftPath: path }: PairStore, stored: Stored): Promise<SaveState> {
    if (stored.kind === "saved") {
      const file = await this.grants.addPath("named", stored.path, "project");
      return {
        kind: "saved",
        file,
        ...(stored.backup && { backup: describeBackup(stored.backup) }),
      };
    }
    return path === null ? stored : { ...stored, draft: this.grants.add({ kind: "draft", path }) };
  }
}
