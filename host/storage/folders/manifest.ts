/**
 * The manifest makes a folder a project. It holds only what no pair's file can, and nothing that is
 * copied from one, so it cannot go stale, and a folder without one opens whole.
 */
import { mkdir, readFile, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import * as z from "zod";
import type { ProjectStructure } from "../../../core/project/project-structures.ts";
import { COORDINATE_RANGES } from "../../../core/formats/coordinate-range.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { MODEL_REQUESTS } from "../../../core/geometry/model-name.ts";
import { TRACK_AXES } from "../../../core/formats/read-options.ts";
import { InputError } from "../../../core/input-error.ts";
import { writeAtomically } from "../files/atomic-write.ts";
import { digestOf, statOrNull, writing } from "../files/disk.ts";

/** Hidden, so that a pattern such as `results/*.json` finds exports alone. */
const MANIFEST_NAME = ".pairfit-manifest.json";

/** Keep a file of every released version in `tests/fixtures/manifests`. */
const VERSION = 1;

/** A pair whose work went on in another file. Paths start at the folder, with forward slashes. */
export interface MovedPair {
  /** The project, table or first photo that stood for the pair. */
  readonly file: string;
  /** Of `file` at that time. Once that changes, it stands for the pair again. */
  readonly sha256: string;
  readonly savedAs: string;
}

export interface Manifest {
  readonly structures: readonly ProjectStructure[];
  readonly pairs: readonly MovedPair[];
  /** The last that the user gave for one of the folder's files. */
  readonly readOptions: ReadOptions;
}

const EMPTY: Manifest = { structures: [], pairs: [], readOptions: {} };

const size = z.object({ width: z.int().positive(), height: z.int().positive() });

export const readOptionsSchema = z
  .object({
    model: z.enum(MODEL_REQUESTS),
    pair: z.string(),
    columns: z.string(),
    arrays: z.string(),
    axes: z.enum(TRACK_AXES),
    coordinates: z.enum(COORDINATE_RANGES),
    decimal: z.enum(["point", "comma"]),
    encoding: z.string(),
    matchedSize: z.tuple([size, size]),
  } satisfies Record<keyof ReadOptions, z.ZodType>)
  .partial();

const manifestSchema = z.object({
  format: z.literal("pairfit-manifest"),
  version: z.literal(VERSION),
  structures: z.array(
    z.object({
      id: z.int().positive(),
      name: z.string(),
      colour: z.string().regex(/^#[0-9a-fA-F]{6}$/),
    }),
  ),
  pairs: z.array(z.object({ file: z.string(), sha256: z.hex(), savedAs: z.string() })),
  readOptions: readOptionsSchema,
});

/**
 * A folder's manifest. One that is damaged, newer or read-only is never replaced: changes then go to
 * a stand-in in `dataFolder`, which counts until the folder's own is changed or can be written.
 */
export class ManifestFile {
  private readonly path: string;
  private readonly standIn: string | null;

  constructor(folder: string, dataFolder?: string) {
    this.path = join(folder, MANIFEST_NAME);
    const name = `${digestOf(Buffer.from(folder))}.json`;
    this.standIn = dataFolder === undefined ? null : join(dataFolder, "manifests", name);
  }

  /** `warning` is null unless the folder has a manifest that cannot be used. */
  async read(): Promise<{ manifest: Manifest; warning: string | null }> {
    const own = await readAt(this.path);
    const standIn = this.standIn === null ? null : await readAt(this.standIn);
    const prefersStandIn = standIn?.manifest && (!own?.manifest || standIn.time >= own.time);
    const warning =
      `${this.path} is damaged, or from a newer Pairfit, and is left as it is. ` +
      "The pairs and their names are not affected.";
    return {
      manifest: (prefersStandIn ? standIn : own)?.manifest ?? EMPTY,
      warning: own && !own.manifest ? warning : null,
    };
  }

  /** `change` gets the manifest as it is on the disk now, with what other windows wrote. */
  async update(change: (manifest: Manifest) => Partial<Manifest>): Promise<void> {
    const { manifest, warning } = await this.read();
    const [before, text] = [manifest, { ...manifest, ...change(manifest) }].map(serialise);
    if (text === before) return;
    const { path, standIn } = this;
    try {
      if (warning) throw new InputError(warning);
      await writeAtomically(path, text);
      if (standIn !== null) await rm(standIn, { force: true }).catch(() => {});
    } catch (error) {
      if (!(error instanceof InputError) || standIn === null) throw error;
      await writing(standIn, () => mkdir(dirname(standIn), { recursive: true, mode: 0o700 }));
      await writeAtomically(standIn, text);
    }
  }
}

function serialise({ structures, pairs, readOptions }: Manifest): string {
  const stored = { format: "pairfit-manifest", version: VERSION, structures, pairs, readOptions };
  return `${JSON.stringify(stored, null, 2)}\n`;
}

/** Null if nothing is there. Its `manifest` is null if what is there cannot be used. */
async function readAt(path: string): Promise<{ manifest: Manifest | null; time: number } | null> {
  const stats = await statOrNull(path);
  if (!stats) return null;
  if (!stats.isFile()) return { manifest: null, time: stats.mtimeMs };
  const manifest = await readFile(path, "utf8")
    .then((text) => manifestSchema.parse(JSON.parse(text)))
    .catch(() => null);
  return { manifest, time: stats.mtimeMs };
}
