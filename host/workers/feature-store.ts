import { mkdir, readdir, readFile, rm, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import type { Features } from "../../core/matching/features.ts";
import { digestOf, statOrNull } from "../storage/files/disk.ts";
import { featureFolder } from "../storage/data-folder.ts";

/** The build puts the digest of its sources here. */
declare const PAIRFIT_BUILD: string | undefined;

/** Another build may find other features, and another engine may round them otherwise. */
const MAKER = `${typeof PAIRFIT_BUILD === "string" ? PAIRFIT_BUILD : ""} ${process.versions.v8}`;

/** Room for 140 photos at the default limit of keypoints. */
const MAX_BYTES = 256_000_000;

/** Listing the folder takes a while, so it is done again only once this share has been written. */
const SWEEP_SHARE = 1 / 8;

const ENTRY_NAME = /^[0-9a-f]{64}\.features$/;
const CHECKSUM_BYTES = 64;

/**
 * Features on the disk, for later runs. A file is a checksum and its content. Nothing here fails or
 * waits for a lock: what cannot be read, or is half written, is found again.
 */
export class FeatureStore {
  private sweeping: Promise<void> | undefined;
  private writtenBytes = 0;

  constructor(
    private readonly folder: string,
    private readonly mostBytes = MAX_BYTES,
  ) {}

  /** Undefined if the user has turned it off. */
  static usual(dataFolder?: string): FeatureStore | undefined {
    const folder = featureFolder(dataFolder);
    return folder === null ? undefined : new FeatureStore(folder);
  }

  async get(key: string): Promise<Features | undefined> {
    const path = this.pathOf(key);
    const bytes = await readFile(path).catch(() => Buffer.alloc(0));
    const content = bytes.subarray(CHECKSUM_BYTES);
    if (bytes.toString("latin1", 0, CHECKSUM_BYTES) !== digestOf(content)) {
      // Room is made while the features are being found.
      this.sweeping ??= this.sweep();
      return undefined;
    }
    await utimes(path, new Date(), new Date()).catch(() => {});
    return deserialize(content);
  }

  async set(key: string, features: Features): Promise<void> {
    const content = serialize(features);
    await (this.sweeping ??= this.sweep());
    await writeFile(this.pathOf(key), [digestOf(content), content]).catch(() => {});
    this.writtenBytes += content.length;
    if (this.writtenBytes < SWEEP_SHARE * this.mostBytes) return;
    this.writtenBytes = 0;
    await (this.sweeping = this.sweep());
  }

  private pathOf(key: string): string {
    return join(this.folder, `${digestOf(Buffer.from(MAKER + key))}.features`);
  }

  /** Removes the entries that were used longest ago, until what comes before the next sweep fits. */
  private async sweep(): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 }).catch(() => {});
    const names = (await readdir(this.folder).catch(() => [])).filter((it) => ENTRY_NAME.test(it));
    const entries = await Promise.all(
      names.map(async (name) => {
        const path = join(this.folder, name);
        const stats = await statOrNull(path).catch(() => null);
        return { path, size: stats?.size ?? 0, usedAt: stats?.mtimeMs ?? 0 };
      }),
    );
    let room = (1 - SWEEP_SHARE) * this.mostBytes;
    for (const { path, size } of entries.sort((a, b) => b.usedAt - a.usedAt)) {
      if ((room -= size) < 0) await rm(path).catch(() => {});
    }
  }
}
