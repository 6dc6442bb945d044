/** The masks, tracks and pairs of a clip's project, each in a file that is named after its digest. */
import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import type { FrameContents } from "../../../core/clip/editing/frame-pair.ts";
import type { FrameState, Key } from "../../../core/clip/editing/project.ts";
import { type Codec, KEY, MASK, PAIR, TRACKS } from "../../../core/formats/clip/stored.ts";
import { InputError } from "../../../core/input-error.ts";
import type { PhotoReference } from "../../../core/project/document.ts";
import { sweepLeftovers, writeAtomically } from "../files/atomic-write.ts";
import { digestOf, readNamedBytes, statOrNull } from "../files/disk.ts";

/** Another process may have written a file that its manifest does not name yet, but not this long ago. */
const UNUSED_AGE_MS = 24 * 60 * 60 * 1000;

export function keyOf(bytes: Uint8Array): Key {
  return digestOf(bytes).slice(0, 24);
}

export class ClipData {
  readonly folder: string;

  constructor(project: string) {
    this.folder = join(project, "pairfit-clip-data");
  }

  async put<Value>(codec: Codec<Value>, value: Value): Promise<Key> {
    const bytes = codec.encode(value);
    const key = keyOf(bytes);
    await writeAtomically(join(this.folder, key), bytes);
    return key;
  }

  async get<Value>(codec: Codec<Value>, key: Key): Promise<Value> {
    const path = join(this.folder, key);
    const { bytes } = await readNamedBytes(path);
    if (keyOf(bytes) !== key) throw new InputError(`${path} is damaged. Restore it from a copy.`);
    return codec.decode({ name: path, bytes });
  }

  async contentsOf(frame: FrameState, photo: PhotoReference): Promise<FrameContents> {
    const [mask, tracks, rows] = await Promise.all([
      this.get(MASK, frame.mask),
      this.get(TRACKS, frame.tracks),
      frame.pair ? this.get(PAIR, frame.pair) : null,
    ]);
    return { photo, mask, tracks, rows };
  }

  async remove(key: Key): Promise<void> {
    await rm(join(this.folder, key), { force: true }).catch(() => {});
  }

  async sweep(inUse: ReadonlySet<Key>): Promise<void> {
    await sweepLeftovers(this.folder);
    for (const name of await readdir(this.folder).catch(() => [])) {
      const stats =
        KEY.test(name) && !inUse.has(name) && (await statOrNull(join(this.folder, name)));
      if (stats && Date.now() - stats.mtimeMs > UNUSED_AGE_MS) await this.remove(name);
    }
  }
}
