import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import * as z from "zod";
import { writeAtomically } from "../files/atomic-write.ts";
import { statOrNull } from "../files/disk.ts";
import { InOrder } from "./in-order.ts";

const MAX_RECENT = 12;

const storedList = z.object({ version: z.literal(1), paths: z.array(z.string()) });

/** What was opened or saved last. The list is a convenience: a fault in it never stops any work. */
export class RecentFiles {
  private readonly path: string;
  private readonly changes = new InOrder();
  private readonly listeners: ((paths: string[]) => void)[] = [];

  constructor(dataFolder: string) {
    this.path = join(dataFolder, "recent.json");
  }

  /** Newest first, without those that are not there at the moment. */
  async list(): Promise<string[]> {
    const paths = await this.read();
    const found = await Promise.all(paths.map(statOrNull));
    return paths.filter((_, index) => found[index]);
  }

  add(path: string): Promise<void> {
    return this.change((paths) => [...new Set([path, ...paths])].slice(0, MAX_RECENT));
  }

  clear(): Promise<void> {
    return this.change(() => []);
  }

  onChange(listener: (paths: string[]) => void): void {
    this.listeners.push(listener);
  }

  /** The file is read afresh each time, since another instance may have added to it. */
  private change(edit: (paths: string[]) => string[]): Promise<void> {
    return this.changes.run(async () => {
      const stored: z.infer<typeof storedList> = { version: 1, paths: edit(await this.read()) };
      await mkdir(dirname(this.path), { recursive: true })
        .then(() => writeAtomically(this.path, `${JSON.stringify(stored, null, 2)}\n`))
        .catch(() => {});
      const paths = await this.list();
      for (const listener of this.listeners) listener(paths);
    });
  }

  private read(): Promise<string[]> {
    return readFile(this.path, "utf8")
      .then((text) => storedList.parse(JSON.parse(text)).paths)
      .catch(() => []);
  }
}
