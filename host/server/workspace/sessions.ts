import { join } from "node:path";
import * as z from "zod";
import type { Project } from "../../../core/project/history.ts";
import { sourceOf } from "../../storage/files/disk.ts";
import type { Photo } from "../../storage/pair.ts";
import type { Drafts } from "../../storage/drafts.ts";
import { OpenRecords } from "../../storage/open-records.ts";
import { PairStore } from "../../storage/pair-store.ts";
import { ProjectFile } from "../../storage/project-file.ts";

/** The host's side of one open pair. */
export interface Session {
  readonly title: string;
  readonly store: PairStore;
  /** The paths that it was read from. */
  readonly inputs: readonly string[];
  /** By digest: the photos that it has had, and the paths of those that were not found. */
  readonly photos: Map<string, Photo>;
  readonly lostPaths: Map<string, string | null>;
  /** The work as the window last had it, with the window's number for it. A restart forgets both. */
  project?: Project;
  revision?: number;
}

const storedFile = z.object({ path: z.string(), digest: z.string().nullable() }).optional();

const storedSession = z.object({
  title: z.string(),
  inputs: z.array(z.string()).default([]),
  project: storedFile,
  draft: storedFile,
  /** A photo without a path lies beside the record, named by its digest. */
  photos: z.array(
    z.object({
      source: z.object({ name: z.string(), path: z.string().nullable() }),
      sha256: z.hex(),
      width: z.int(),
      height: z.int(),
      orientation: z.int(),
    }),
  ),
  lostPaths: z.array(z.tuple([z.string(), z.string().nullable()])),
});

/** The sessions by id: those of this run, and those that an earlier run left open. */
export class Sessions {
  private readonly live = new Map<string, Session>();
  private readonly records: OpenRecords<z.infer<typeof storedSession>>;

  constructor(
    dataFolder: string,
    private readonly drafts: Drafts,
  ) {
    this.records = new OpenRecords(join(dataFolder, "open", "pairs"), storedSession);
  }

  /** Oldest first. */
  all(): Session[] {
    return [...this.live.values()];
  }

  /** To be called again whenever the session's files or photos have changed. */
  async keep(id: string, session: Session): Promise<void> {
    this.live.set(id, session);
    const { title, inputs, store, photos, lostPaths } = session;
    const files = new Map<string, Uint8Array>();
    const described = [...photos.values()].map(({ source, ...photo }) => {
      if (source.path === null) files.set(photo.sha256, source.bytes);
      return { ...photo, source: { name: source.name, path: source.path } };
    });
    const record = {
      title,
      inputs: [...inputs],
      ...store.marks,
      photos: described,
      lostPaths: [...lostPaths],
    };
    await this.records.write(id, record, files);
  }

  async find(id: string): Promise<Session | null> {
    const session = this.live.get(id) ?? (await this.restore(id));
    // Another request may have restored it meanwhile.
    if (session && !this.live.has(id)) this.live.set(id, session);
    return this.live.get(id) ?? null;
  }

  /** A page asks for a photo without saying of which pair. */
  async findLeftWith(sha256: string): Promise<Session | null> {
    for (const id of await this.records.ids()) {
      const record = await this.records.read(id);
      if (record?.photos.some((photo) => photo.sha256 === sha256)) return this.find(id);
    }
    return null;
  }

  async end(id: string): Promise<void> {
    await this.records.remove(id);
    this.live.delete(id);
  }

  private async restore(id: string): Promise<Session | null> {
    const record = await this.records.read(id);
    if (!record) return null;
    const photos = new Map<string, Photo>();
    for (const photo of record.photos) {
      const { name, path } = photo.source;
      const bytes = path === null ? await this.records.readBeside(id, photo.sha256) : null;
      const source = path === null ? bytes && sourceOf({ name, bytes }) : { name, path };
      if (source) photos.set(photo.sha256, { ...photo, source });
    }
    const [project, draft] = [record.project, record.draft].map(
      (mark) => mark && new ProjectFile(mark.path, mark.digest),
    );
    const store = new PairStore(this.drafts, record.title, { project, draft });
    const { title, inputs } = record;
    return { title, inputs, store, photos, lostPaths: new Map(record.lostPaths) };
  }
}
