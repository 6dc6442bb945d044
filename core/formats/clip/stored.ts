/** The files of a clip's project: its manifest, and the masks and tracks that the manifest names. */
import * as z from "zod";
import type { ClipCheckpoint } from "../../clip/clip.ts";
import type { Tracks } from "../../clip/editing/frame-pair.ts";
import { type Clip, MAX_FRAMES } from "../../clip/editing/project.ts";
import type { LabelRuns } from "../../geometry/label-runs.ts";
import { MAX_LABEL, MAX_PHOTO_PIXELS } from "../../limits.ts";
import type { PairDocument } from "../../project/document.ts";
import { decodeText } from "../bytes/text.ts";
import type { NamedBytes } from "../format.ts";
import { blameFile, FormatError } from "../format-error.ts";
import { parseJson, validate } from "../project/json.ts";
import { parseProject, serialiseProject } from "../project/project-file.ts";
import { labelRuns } from "../project/schema.ts";

/** Keep a project of every released version in `tests/fixtures/clips`. */
const VERSION = 1;

export const KEY = /^[0-9a-f]{24}$/;

const key = z.string().regex(KEY);
const index = z.int().min(0).max(MAX_FRAMES);
export const thingId = z
  .int()
  .positive()
  .max(MAX_LABEL - 1);
export const maskSchema: z.ZodType<LabelRuns> = labelRuns.unwrap();

export const thingsSchema = z.array(
  z.object({
    id: thingId,
    name: z.string().nullable(),
    colour: z
      .string()
      .regex(/^#[0-9a-fA-F]{6}$/)
      .nullable(),
    rigid: z.literal(false).optional(),
  }),
);

const file = z.object({
  name: z.string().regex(/^[^./][^/]*$/, "Expected the name of a file"),
  sha256: z.hex(),
  focal: z.number().positive().optional(),
  pixelAspect: z.number().positive().optional(),
  orientation: z.int().min(1).max(8).optional(),
});

const frame = z.object({
  tracks: key,
  mask: key,
  byHand: key.optional(),
  pair: key.optional(),
  things: z.array(thingId),
  doubt: z.number().min(0).max(1),
  isCut: z.literal(true).optional(),
  isReviewed: z.literal(true).optional(),
});

const fronts = z.array(z.object({ index, before: key, direction: z.literal([1, -1]) }));

const thingOf = z.record(z.string().regex(/^\d+$/), thingId.or(z.literal(0)));

const steps = z.array(
  z.object({
    description: z.string(),
    index,
    frames: z.record(z.string().regex(/^\d+$/), frame),
    things: thingsSchema,
    fronts,
    thingOf: thingOf.optional(),
  }),
);

const clipSchema: z.ZodType<Clip> = z
  .object({
    folder: z.string(),
    size: z
      .object({ width: z.int().positive(), height: z.int().positive() })
      .refine(({ width, height }) => width * height <= MAX_PHOTO_PIXELS, "Expected smaller frames"),
    frameRate: z.number().positive().nullable(),
    things: thingsSchema,
    fit: z.object({
      seed: z.int().min(0),
      firstMask: key.nullable(),
      checkpoint: key.nullable(),
      thingOf,
    }),
    files: z.array(file).min(2).max(MAX_FRAMES),
    frames: z.array(frame),
    fronts,
    past: steps,
    future: steps,
  })
  .refine(({ files, frames }) => frames.length <= files.length, "Expected a file for each frame")
  .refine(
    (clip) =>
      [clip, ...clip.past, ...clip.future]
        .flatMap((it) => [...Object.keys(it.frames), ...it.fronts.map((front) => front.index)])
        .every((at) => Number(at) < clip.frames.length),
    "Expected steps and corrections in frames that are fitted",
  );

/** How one kind of value becomes a file, and comes back. */
export interface Codec<Value> {
  encode(value: Value): Uint8Array;
  decode(file: NamedBytes): Value;
}

function jsonCodec<Value>(
  textOf: (value: Value) => string,
  read: (stored: unknown) => Value,
): Codec<Value> {
  return {
    encode: (value) => new TextEncoder().encode(textOf(value)),
    decode({ name, bytes }) {
      try {
        return read(parseJson(decodeText(bytes).text));
      } catch (error) {
        throw blameFile(name, error);
      }
    },
  };
}

/** A line for each frame and each step. */
export const MANIFEST = jsonCodec<Clip>(
  (clip) => {
    const fields = Object.entries({ format: "pairfit-clip", version: VERSION, ...clip });
    const lines = fields.map(([name, value]) => {
      const items = Array.isArray(value) ? value.map((it) => `\n    ${JSON.stringify(it)}`) : [];
      return `  "${name}": ${items.length > 0 ? `[${items.join()}\n  ]` : JSON.stringify(value)}`;
    });
    return `{\n${lines.join(",\n")}\n}\n`;
  },
  (stored) => {
    const head = z.object({ format: z.literal("pairfit-clip"), version: z.int().positive() });
    if (validate(head, stored).version > VERSION) {
      throw new FormatError("it is from a newer Pairfit. Update Pairfit to open it.");
    }
    return validate(clipSchema, stored);
  },
);

export const MASK = jsonCodec<LabelRuns>(
  ({ width, height, runs }) => JSON.stringify({ width, height, runs }),
  (stored) => validate(maskSchema, stored),
);

const storedTracks = z
  .object({ ids: z.array(z.int32().min(0)), positions: z.array(z.number()) })
  .refine((it) => it.positions.length === 2 * it.ids.length, "Expected x and y for each track");

/** To a hundredth of a pixel. */
export const TRACKS = jsonCodec<Tracks>(
  ({ ids, positions }) =>
    JSON.stringify({
      ids: [...ids],
      positions: Array.from(positions, (value) => Math.round(100 * value) / 100),
    }),
  (stored) => {
    const { ids, positions } = validate(storedTracks, stored);
    return { ids: new Int32Array(ids), positions: new Float32Array(positions) };
  },
);

export const CHECKPOINT = jsonCodec<ClipCheckpoint>(JSON.stringify, (stored) =>
  validate(z.object({ next: index, state: z.string() }), stored),
);

/** An edited pair is an ordinary project. */
export const PAIR: Codec<PairDocument> = { encode: serialiseProject, decode: parseProject };
