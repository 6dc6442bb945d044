import pLimit from "p-limit";
import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import * as z from "zod";
import { writeAtomically } from "./files/atomic-write.ts";
import { statOrNull } from "./files/disk.ts";

const MAX_RECENT = 12;

/** What is opened as one: a file, a folder, two photos or a set such as hloc's. */
export type RecentEntry = readonly string[];

const storedList = z.object({
  version: z.literal(1),
  entries: z.array(z.array(z.string()).min(1).readonly()),
});

/** The first releases listed single files only. */
const listOfPaths = z
  .object({ version: z.literal(1), paths: z.array(z.string()) })
  .transform(({ paths }) => ({ entries: paths.map((path) => [path]) }));

type Listener = (entries: RecentEntry[]) => void;

/** What was opened or saved last. The list is a convenience: a fault in it never stops any work. */
export class RecentFiles {
  private readonly path: string;
  private readonly changes = pLimit(1);
  private readonly listeners: Listener[] = [];

  constructor(dataFolder: string) {
    this.path = join(dataFolder, "recent.json");
  }

  /** Newest first, without those that are not there at the moment. */
  async entries(): Promise<RecentEntry[]> {
    const entries = await this.read();
    const found = await Promise.all(entries.map((paths) => Promise.all(paths.map(statOrNull))));
    return entries.filter((_, index) => found[index].every(Boolean));
  }

  add(...paths: string[]): Promise<void> {
    return this.change((entries) =>
      [paths, ...entries.filter((other) => !isDeepStrictEqual(other, paths))].slice(0, MAX_RECENT),
    );
  }

  clear(): Promise<void> {
    return this.change(() => []);
  }

  onChange(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** The file is read afresh each time, since another instance may have added to it. */
  private change(edit: (entries: RecentEntry[]) => RecentEntry[]): Promise<void> {
    return this.changes(async () => {
      const entries = edit(await this.read());
      const stored: z.infer<typeof storedList> = { version: 1, entries };
      await mkdir(dirname(this.path), { recursive: true })
        .then(() => writeAtomically(this.path, `${JSON.stringify(stored, null, 2)}\n`))
        .catch(() => {});
      const present = await this.entries();
      for (const listener of this.listeners) listener(present);
    });
  }

  private read(): Promise<RecentEntry[]> {
    return readFile(this.path, "utf8")
      .then((text) => storedList.or(listOfPaths).parse(JSON.parse(text)).entries)
      .catch(() => []);
  }
}
