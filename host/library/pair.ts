import type * as z from "zod";
import { formatFor } from "../../core/formats/formats.ts";
import { refusesMasks, viewsToWrite } from "../../core/formats/masks/format.ts";
import { summarySchema } from "../../core/formats/project/schema.ts";
import type { ModelName } from "../../core/geometry/model-name.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { InputError } from "../../core/input-error.ts";
import { DEFAULT_MATCH_SETTINGS, type MatchSettings } from "../../core/matching/settings.ts";
import { keypointSource, maskRequestOf, matchPhotos } from "../../core/pipeline/pipeline.ts";
import { pointsToRows } from "../../core/points.ts";
import { camerasFrom, setCameras } from "../../core/project/camera-edits.ts";
import { colourOf, nameOf } from "../../core/project/palette.ts";
import { offPlaneFlags } from "../../core/pipeline/report.ts";
import { labelSizes } from "../../core/project/rows.ts";
import { withBackground } from "../../core/motion/background.ts";
import { exportToFile } from "../storage/export.ts";
import { type Source, sourceAt, sourceOf } from "../storage/files/disk.ts";
import { readOptionsSchema } from "../storage/folders/manifest.ts";
import { type PairFiles, sortFiles } from "../storage/load-pair.ts";
import type { LoadedPair } from "../storage/pair.ts";
import { fitPair, openPair, operationsOn, readMasks } from "../workers/pipeline.ts";
import { WorkerPool } from "../workers/pool.ts";
import type {
  Control,
  FileInput,
  FitOptions,
  MatchOptions,
  PairMotion,
  PairStructure,
  PixelLabels,
  ReadOptions,
  WriteOptions,
  WriteResult,
} from "./types.ts";

/** Its threads start when they are first needed, and keep no program from ending. */
const { run } = new WorkerPool(2);

/** Matches with their labels and photos. It never changes. Bad input rejects with an `InputError`. */
export class Pair {
  readonly model: ModelName;
  /** `[x1, y1, x2, y2]` for each match. The centre of the top-left pixel is (0, 0). */
  readonly points: readonly (readonly number[])[];
  /** One for each row; 0 is an outlier. */
  readonly labels: readonly number[];
  /** How likely each label is to be wrong, from 0 to 1. */
  readonly doubt: readonly number[];
  /** Among planes, whether each row is a correct match that lies on none. Its label is 0. */
  readonly offPlane: readonly boolean[];
  readonly structures: readonly PairStructure[];
  /** What was assumed, skipped or not found, as sentences. */
  readonly warnings: readonly string[];
  readonly #pair: LoadedPair;
  /** The files that it came from, which no output may replace. */
  readonly #inputs: readonly string[];

  private constructor(pair: LoadedPair, inputs: readonly string[]) {
    const { model, points, labels, doubt, structures } = withBackground(pair.document);
    const sizes = labelSizes(labels);
    this.model = model;
    this.points = pointsToRows(points);
    this.labels = Array.from(labels);
    this.doubt = Array.from(doubt);
    this.offPlane = offPlaneFlags(pair.document);
    this.structures = structures.map((structure) => ({
      label: structure.label,
      name: nameOf(model, structure),
      colour: colourOf(structure),
      size: sizes.get(structure.label) ?? 0,
      fitted: structuredClone(structure.fitted),
      ...(model === "fundamental" && {
        background: structure.background ?? false,
        rigid: structure.rigid ?? true,
      }),
    }));
    this.warnings = [...pair.photoProblems.map(({ message }) => message), ...pair.warnings];
    this.#pair = pair;
    this.#inputs = inputs;
  }

  /** The matches of two photos, not yet labelled. */
  static async match(
    first: FileInput,
    second: FileInput,
    options: MatchOptions = {},
  ): Promise<Pair> {
    const settings = matchSettingsIn(options);
    const { pair, inputs } = await open(
      { data: null, photos: [first, second].map(sourceFor) },
      options,
    );
    const source = keypointSource(operationsOn(run, pair), settings);
    const { document } = await matchPhotos(source, pair.document, options);
    return new Pair({ ...pair, document }, inputs);
  }

  /** A project, or a file of matches, points or tracks, with any labels that it holds. */
  static async read(file: FileInput, options: ReadOptions = {}): Promise<Pair> {
    const { features = [], photos = [] } = options;
    const files = await sortFiles([file, ...features, ...photos].map(sourceFor));
    const { pair, inputs } = await open(files, options);
    return new Pair(pair, inputs);
  }

  /** The pair with new labels. Locked labels stay, and structures keep their names. */
  async fit(options: FitOptions = {}): Promise<Pair> {
    const { model, findMore, flow, signal, onProgress } = options;
    const match = matchSettingsIn({ ...this.#pair.document.matchSettings, flow });
    const settings = { model, match, fit: withDefaults(DEFAULT_FIT_SETTINGS, options), findMore };
    const { pair } = await fitPair(run, this.#pair, settings, { signal, onProgress });
    return new Pair(pair, this.#inputs);
  }

  /** The masks of both photos, at full size. */
  async masks(control: Control = {}): Promise<[PixelLabels, PixelLabels]> {
    const { document, photos, title } = this.#pair;
    const refusal = refusesMasks({ document, photos });
    const request = maskRequestOf(document);
    if (refusal || !request) throw new InputError(`${title} has no masks: ${refusal}`);
    return [...(await operationsOn(run, this.#pair).masks(request, control))];
  }

  /** How each structure moved. Without a focal length, `missing` says why there is none. */
  async motion(control: Control = {}): Promise<PairMotion> {
    return operationsOn(run, this.#pair).motion(this.#pair.document, control);
  }

  async write(path: string, options: WriteOptions = {}): Promise<WriteResult> {
    const { to, view, structure, outliers, history, withPhotos, overwrite } = options;
    const format = formatFor(path, to);
    const views = viewsToWrite(format, view);
    const output = { path, format: format.name, views, structure, outliers, history, withPhotos };
    const rules = { inputs: this.#inputs, overwrite };
    const { paths, leftOut } = await exportToFile(run, this.#pair, output, rules, options);
    return { paths, leftOut };
  }
}

function sourceFor(file: FileInput): Source {
  return typeof file === "string"
    ? sourceAt(file)
    : sourceOf({ name: file.name, bytes: file.bytes });
}

async function open(
  files: PairFiles,
  options: ReadOptions,
): Promise<{ pair: LoadedPair; inputs: string[] }> {
  const { ignore = [] } = options;
  const pair = await openPair(run, files, {
    options: readOptionsIn(options),
    ignore: await readMasks(run, ignore),
  });
  const { focal, principalPoints } = camerasFrom(options, pair.document.points.dimension) ?? {};
  const cameras = { ...(focal && { focal }), ...(principalPoints && { principalPoints }) };
  const paths = [files.data, ...(files.companions ?? []), ...files.photos].flatMap(
    (source) => source?.path ?? [],
  );
  return {
    pair: { ...pair, document: setCameras(pair.document, cameras) },
    inputs: [...paths, ...ignore],
  };
}

function withDefaults<Settings extends object>(
  defaults: Settings,
  options: Partial<Settings>,
): Settings {
  const names = Object.keys(defaults) as (keyof Settings)[];
  return {
    ...defaults,
    ...Object.fromEntries(names.map((name) => [name, options[name] ?? defaults[name]])),
  };
}

/** Checked, and with nothing else in them, so that they can go to a thread. */
function matchSettingsIn({ flow, ...options }: Partial<MatchSettings>): MatchSettings {
  return checked(summarySchema.shape.matchSettings.unwrap(), {
    ...withDefaults(DEFAULT_MATCH_SETTINGS, options),
    ...(flow !== undefined && { flow }),
  });
}

function readOptionsIn(options: ReadOptions): ReadOptions {
  return checked(readOptionsSchema, options);
}

function checked<Value>(schema: z.ZodType<Value>, options: unknown): Value {
  const result = schema.safeParse(options);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new InputError(`The option ${String(path[0])} is not valid (${message}).`);
}
