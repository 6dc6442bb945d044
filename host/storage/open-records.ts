import { mkdir, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import * as z from "zod";
import { statOrNull } from "./files/disk.ts";

/** A tab that is closed does not say so. What such tabs leave is bounded by these. */
const MAX_KEPT = 50;
const MAX_AGE_MS = 30 * 24 * 60 * 60 * 1000;

const RECORD_NAME = "record.json";

/**
 * What the ids in an open page mean, kept on the disk so that the page outlives its server. A record
 * holds no edits, and a fault in writing one never stops any work.
 */
export class OpenRecords<Entry> {
  private swept: Promise<void> | undefined;

  constructor(
    private readonly folder: string,
    private readonly schema: z.ZodType<Entry>,
  ) {}

  /** `files` go beside the record, and are written only if they are not there yet. */
  async write(id: string, record: Entry, files = new Map<string, Uint8Array>()): Promise<void> {
    await (this.swept ??= this.sweep());
    const folder = join(this.folder, id);
    const put = async (name: string, bytes: Uint8Array | string): Promise<void> => {
      await writeFile(join(folder, `${name}.part`), bytes);
      await rename(join(folder, `${name}.part`), join(folder, name));
    };
    try {
      await mkdir(folder, { recursive: true, mode: 0o700 });
      for (const [name, bytes] of files) {
        if (!(await statOrNull(join(folder, name)))) await put(name, bytes);
      }
      await put(RECORD_NAME, JSON.stringify(record));
    } catch {
      // The page can still download its work if it comes to need this record.
    }
  }

  async read(id: string): Promise<Entry | null> {
    const bytes = await this.readBeside(id, RECORD_NAME);
    try {
      return bytes && this.schema.parse(JSON.parse(new TextDecoder().decode(bytes)));
    } catch {
      return null;
    }
  }

  async readBeside(id: string, name: string): Promise<Uint8Array | null> {
    return isId(id) ? readFile(join(this.folder, id, name)).catch(() => null) : null;
  }

  async remove(id: string): Promise<void> {
    if (isId(id)) await rm(join(this.folder, id), { recursive: true }).catch(() => {});
  }

  async ids(): Promise<string[]> {
    return (await readdir(this.folder).catch(() => [])).filter(isId);
  }

  private async sweep(): Promise<void> {
    const dated = await Promise.all(
      (await this.ids()).map(async (id) => ({
        id,
        age: Date.now() - ((await statOrNull(join(this.folder, id)))?.mtimeMs ?? 0),
      })),
    );
    for (const [place, { id, age }] of dated.sort((a, b) => a.age - b.age).entries()) {
      if (place >= MAX_KEPT || age > MAX_AGE_MS) await this.remove(id);
    }
  }
}

/** An id comes from the page, and becomes part of a path. */
function isId(text: string): boolean {
  return z.uuid().safeParse(text).success;
}
