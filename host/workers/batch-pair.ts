/**
 * Brings one pair's result up to date with its input, and its exports up to date with the result.
 * What happens to an earlier result:
 *
 * | What changed | Nobody edited it | A person edited it                                |
 * | ------------ | ---------------- | ------------------------------------------------- |
 * | The settings | Kept             | Kept                                              |
 * | The rows     | Fitted again     | Fitted again with the edits, and a copy is kept   |
 * | The photos   | Fitted again     | Kept, and the pair fails: no edit would still fit |
 */
import { rm } from "node:fs/promises";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { ReadOptions } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import { DEFAULT_MATCH_SETTINGS, withFlow } from "../../core/matching/settings.ts";
import { hasTwoCameras } from "../../core/motion/calibration.ts";
import type { SceneMotion } from "../../core/motion/scene.ts";
import { caveatsOf, runNotes } from "../../core/pipeline/caveats.ts";
import { carryEdits, isMadeFrom } from "../../core/pipeline/changed-input.ts";
import {
  findMotion,
  isCurated,
  type PipelineSettings,
  type RunInfo,
} from "../../core/pipeline/pipeline.ts";
import { type CameraFacts, setCameras } from "../../core/project/camera-edits.ts";
import { ORIGINS, OUTLIER, type PairDocument } from "../../core/project/document.ts";
import { labelSizes } from "../../core/project/rows.ts";
import {
  type BatchRecord,
  type ExportRecord,
  readRecord,
  writeRecord,
} from "../storage/batch-record.ts";
import { exportToFile } from "../storage/export.ts";
import {
  digestOf,
  digestOfFile,
  isFile,
  isSameFile,
  makeFolder,
  sourceAt,
} from "../storage/files/disk.ts";
import { kindByName } from "../storage/files/file-kind.ts";
import { isInside, portablePath, PROJECT_EXTENSION } from "../storage/files/names.ts";
import { exportNameOf } from "../storage/folders/export-folder.ts";
import {
  type Backup,
  checkDestination,
  describeBackup,
  type OverwriteRules,
} from "../storage/overwrite.ts";
import { loadOnePair, sortFiles } from "../storage/load-pair.ts";
import type { LoadedPair } from "../storage/pair.ts";
import type { MaskFile } from "../storage/photos/mask-file.ts";
import { FeatureStore } from "./feature-store.ts";
import { PhotoMatcher } from "./photo-matcher.ts";
import { fitPair, openPair, operationsOn } from "./pipeline.ts";
import { runHere } from "./tasks.ts";
import { optimiseLater } from "./v8-flags.ts";

export interface BatchItem {
  /** Unique in the batch. Its results are named after it, and it may lead into sub-folders. */
  readonly title: string;
  /** Two photos, or a file of matches with or without them. */
  readonly files: readonly string[];
  /** Which pair, of a file that holds several. */
  readonly pair?: string;
}

export interface BatchPlan {
  /** The folder for the results. */
  readonly output: string;
  /** A format to write besides the project, which always holds everything. */
  readonly to?: string;
  readonly content: ExportRecord["options"];
  /** Fits again whatever an earlier run has done, without its edits. */
  readonly overwrite?: boolean;
  readonly options: ReadOptions;
  /** What to ignore: none, one mask for both photos, or one for each. */
  readonly masks: readonly MaskFile[];
  readonly cameras?: CameraFacts;
  readonly settings: PipelineSettings;
}

/** A row of the summary, and what the command counts. */
export interface Outcome {
  readonly pair: string;
  /** `kept` is a pair whose result from an earlier run stands. */
  readonly status: "done" | "kept" | "failed";
  readonly model?: string;
  readonly matches?: number;
  readonly structures?: number;
  readonly outliers?: number;
  readonly matchMs?: number;
  readonly fitMs?: number;
  readonly message: string;
  readonly motion?: SceneMotion | null;
  /** How many files were copied before they were replaced. */
  readonly copies?: number;
  /** Whether a result was kept although it was made with other settings. */
  readonly hasOtherSettings?: boolean;
}

const OVERWRITE_ADVICE =
  "Choose another folder, or add --overwrite. That replaces the results of all pairs, " +
  "reviewed ones too, and keeps a .bak copy of each project that was edited.";

/** What a thread keeps from one pair to the next. */
let thread: { readonly store: FeatureStore | undefined; matcher?: PhotoMatcher } | undefined;

/** Does all of a pair's work on the calling thread, so that only its outcome travels. */
export async function processBatchItem(input: {
  item: BatchItem;
  plan: BatchPlan;
  /** Of the file that holds all the pairs, such as a COLMAP database. */
  sharedDigest: string | null;
  /** Features are worth their memory only if a photo is in several pairs. */
  keepsFeatures: boolean;
  /** Whether they also go to the disk, for later runs. */
  storesFeatures: boolean;
}): Promise<Outcome> {
  const { item, plan } = input;
  if (!thread) {
    optimiseLater();
    thread = { store: input.storesFeatures ? FeatureStore.usual() : undefined };
  }
  const matcher = thread.matcher ?? new PhotoMatcher(runHere, thread.store);
  if (input.keepsFeatures) thread.matcher = matcher;

  const path = join(plan.output, item.title + PROJECT_EXTENSION);
  const record = await readRecord(plan.output, item.title);
  // In a batch that writes beside its inputs, the result has come to stand for the pair.
  const recorded = record?.files.map((file) => resolve(plan.output, file));
  const files = recorded && (await isSameFile(path, item.files[0])) ? recorded : item.files;
  const digests =
    item.pair === undefined ? await Promise.all(files.map(digestOfFile)) : [input.sharedDigest];
  return new PairUpdate({ ...item, files }, digests, plan, path, record, matcher).update();
}

class PairUpdate {
  private readonly notes: string[] = [];
  private readonly backups: Backup[] = [];

  constructor(
    private readonly item: BatchItem,
    /** Of the item's files. Null for one that is missing. */
    private readonly digests: readonly (string | null)[],
    private readonly plan: BatchPlan,
    /** Of the result. */
    private readonly path: string,
    private readonly record: BatchRecord | null,
    private readonly matcher: PhotoMatcher,
  ) {}

  async update(): Promise<Outcome> {
    if (this.plan.overwrite || !(await isFile(this.path))) return this.fit(await this.openInput());
    const result = await this.openResult(false);
    const isOwnInput = await isSameFile(this.path, this.item.files[0]);
    if (isOwnInput || this.digests.includes(null)) return this.keep(result, isOwnInput);

    const change = await this.changeSince(result);
    if (!change) return this.keep(result);
    if (this.isUntouched(result)) {
      this.notes.push(`Fitted again, since its ${change} changed.`);
      return this.fit(await this.openInput(), result);
    }

    const input = change === "rows" ? await this.openInput() : null;
    // The edits of two projects may contradict each other.
    const carried = input && !isCurated(input) && carryEdits(result, input.document);
    if (!carried) {
      throw new InputError(
        `${this.path} holds edits, and was made from other ${change}. ${OVERWRITE_ADVICE}`,
      );
    }
    this.notes.push("Fitted again with its edits, since its rows changed.");
    return this.fit({ ...(await this.openResult(true)), ...carried }, result, true);
  }

  /** A result that `holdsEdits` is fitted with its own model and settings. */
  private async fit(start: LoadedPair, earlier?: LoadedPair, holdsEdits = false): Promise<Outcome> {
    const { plan, path, record, matcher } = this;
    const rules: OverwriteRules = {
      inputs: this.item.files,
      overwrite: plan.overwrite || earlier !== undefined,
      isOwn: ({ bytes }) => digestOf(bytes) === record?.project || undefined,
    };
    await makeFolder(dirname(path));
    await checkDestination(path, rules);
    const exports = await this.knownExports(earlier, false);
    if (plan.to && !exports[plan.to]) {
      await makeFolder(dirname(this.exportPath(plan.to)));
      await checkDestination(this.exportPath(plan.to), this.exportRules());
    }

    const settings = holdsEdits
      ? { match: plan.settings.match, fit: start.document.fitSettings }
      : plan.settings;
    const { pair, info } = await fitPair(runHere, start, settings, { matcher });
    const written = await exportToFile(
      runHere,
      pair,
      { path, format: "pairfit", history: true },
      rules,
    );
    this.backups.push(...written.backups);
    const digest = (await digestOfFile(path)) ?? "";
    const next = {
      ...this.inputRecord(),
      settings: holdsEdits ? (record?.settings ?? null) : this.settingsDigest(),
      project: holdsEdits ? null : digest,
      exports,
    };
    await writeRecord(plan.output, this.item.title, next);
    await this.refreshExports(next, digest, async () => pair);
    this.notes.push(...runNotes(info), ...pair.warnings);
    return this.outcome(pair, info);
  }

  private async keep(result: LoadedPair, isOwnInput = false): Promise<Outcome> {
    const { record, plan, item } = this;
    const exports = await this.knownExports(result, true);
    const hasOtherSettings = !this.hasSettings(result.document);
    // Beside an imported project, a file of the export's name may be the one that it came from.
    const unrecorded = Object.keys(exports).some((format) => !record?.exports[format]);
    if (!(isOwnInput && unrecorded && !result.document.matchSettings)) {
      const next = {
        ...(record && this.digests.includes(null) ? record : this.inputRecord()),
        settings: record?.settings ?? null,
        project: record?.project ?? null,
        exports,
      };
      if (!isDeepStrictEqual(next, record)) await writeRecord(plan.output, item.title, next);
      const open = (): Promise<LoadedPair> => this.openResult(true);
      const written = await this.refreshExports(next, result.projectDigest ?? "", open);
      if (written.length > 0) this.notes.push(`Wrote ${written.join(" and ")}.`);
    }
    if (hasOtherSettings) this.notes.push("Made with other settings.");
    return { ...(await this.outcome(result)), hasOtherSettings };
  }

  private async outcome(pair: LoadedPair, info?: RunInfo): Promise<Outcome> {
    const { document } = pair;
    const { title } = this.item;
    const motion = await findMotion(operationsOn(runHere, pair), document);
    const caveats = [...caveatsOf(document, title), ...(motion?.caveats ?? [])];
    return {
      pair: title,
      status: info ? "done" : "kept",
      model: document.model,
      matches: document.points.count,
      structures: document.structures.length,
      outliers: labelSizes(document.labels).get(OUTLIER) ?? 0,
      ...(info && { matchMs: Math.round(info.matchMs), fitMs: Math.round(info.fitMs) }),
      message: [...this.notes, ...this.backups.map(describeBackup), ...caveats].join(" "),
      motion,
      copies: this.backups.length,
    };
  }

  private async openInput(): Promise<LoadedPair> {
    const { options, masks: ignore, cameras } = this.plan;
    return openPair(runHere, await sortFiles(this.item.files.map(sourceAt)), {
      options: { ...options, pair: this.item.pair ?? options.pair },
      ignore,
      cameras,
      willFit: true,
    });
  }

  private openResult(needsPhotos: boolean): Promise<LoadedPair> {
    return loadOnePair(runHere, { data: sourceAt(this.path), photos: [] }, { needsPhotos });
  }

  /** Whether the result holds nothing but what a batch makes of its input. */
  private isUntouched(result: LoadedPair): boolean {
    if (this.record?.project) return this.record.project === result.projectDigest;
    const { before, future } = result.history;
    return before === "nothing" && future.length === 0 && !isCurated(result);
  }

  /** How the input differs from the one that the result was made from. */
  private async changeSince(result: LoadedPair): Promise<"photos" | "rows" | null> {
    const { photos } = result.document;
    const [first] = this.item.files;
    const hasRows = this.item.files.length !== 2 || kindByName(first) !== "photo";
    if (hasRows && kindByName(first) !== "project") {
      // A table's photos are found beside it, and the result knows where.
      for (const photo of photos) {
        const digest = photo?.path && (await digestOfFile(resolve(dirname(this.path), photo.path)));
        if (digest && digest !== photo.sha256) return "photos";
      }
    }
    if (this.record?.input === this.inputRecord().input) return null;
    const given = this.digests.slice(hasRows ? 1 : 0);
    if (given.some((digest) => !photos.some((photo) => photo?.sha256 === digest))) return "photos";
    if (!hasRows) return given[0] === photos[0]?.sha256 ? null : "photos";

    const input = await this.openInput();
    // The edits in a project may have changed although its rows have not.
    const mayHaveNewEdits = isCurated(input) && (this.record !== null || this.isUntouched(result));
    return mayHaveNewEdits || !isMadeFrom(result, input.document) ? "rows" : null;
  }

  private hasSettings(document: PairDocument): boolean {
    const recorded = this.record?.settings;
    return recorded ? recorded === this.settingsDigest() : showsSettings(document, this.plan);
  }

  private inputRecord(): Pick<BatchRecord, "files" | "input"> {
    const { output, options } = this.plan;
    return {
      files: this.item.files.map((file) => relative(output, file)),
      input: digestOfValue([this.digests, { ...options, model: undefined }]),
    };
  }

  private settingsDigest(): string {
    const { settings, masks, cameras } = this.plan;
    const isMatched = settings.findMore || kindByName(this.item.files[0]) === "photo";
    // Flow also adds to the matches of a project.
    const { flow } = settings.match;
    const match = isMatched ? withFlow(settings.match) : flow === undefined ? undefined : { flow };
    return digestOfValue([{ ...settings, match }, masks.map(({ area }) => area), cameras]);
  }

  /**
   * The exports of earlier runs that are still there. Beside a result that has no record, a file of
   * the export's name is taken for one, which is current if the result `stands` and was not edited.
   */
  private async knownExports(
    result: LoadedPair | undefined,
    stands: boolean,
  ): Promise<BatchRecord["exports"]> {
    const { to, content } = this.plan;
    const exports = { ...this.record?.exports };
    if (to && result && !this.record?.settings) {
      const project = stands && this.isUntouched(result) ? (result.projectDigest ?? "") : "";
      exports[to] ??= { project, options: definedIn(content), files: {} };
    }
    const entries = Object.entries(exports);
    const present = await Promise.all(entries.map(([format]) => isFile(this.exportPath(format))));
    return Object.fromEntries(entries.filter((_, at) => present[at]));
  }

  /** Writes the plan's format and those of earlier runs, unless they are current. Gives their names. */
  private async refreshExports(
    record: BatchRecord,
    project: string,
    open: () => Promise<LoadedPair>,
  ): Promise<string[]> {
    const { output, to, content } = this.plan;
    const names: string[] = [];
    for (const format of new Set([...(to ? [to] : []), ...Object.keys(record.exports)])) {
      const earlier = record.exports[format] as ExportRecord | undefined;
      const options = format === to || !earlier ? definedIn(content) : earlier.options;
      if (earlier?.project === project && isDeepStrictEqual(earlier.options, options)) continue;

      const path = this.exportPath(format);
      await makeFolder(dirname(path));
      const target = { ...options, path, format };
      const written = await exportToFile(runHere, await open(), target, this.exportRules(earlier));
      this.backups.push(...written.backups);
      names.push(basename(path));

      const files = earlier?.project === project ? { ...earlier.files } : {};
      for (const file of written.paths) {
        // A copy of a photo never goes stale, and other exports may name it.
        if (options.withPhotos && kindByName(file) === "photo") continue;
        files[portablePath(output, file)] = (await digestOfFile(file)) ?? "";
      }
      // A side file that is no longer written would stay stale. One that somebody changed stays.
      for (const [name, digest] of Object.entries(earlier?.files ?? {})) {
        const file = join(output, name);
        if (name in files || !isInside(output, file)) continue;
        if ((await digestOfFile(file)) === digest) await rm(file);
      }
      record = { ...record, exports: { ...record.exports, [format]: { project, options, files } } };
      await writeRecord(output, this.item.title, record);
    }
    return names;
  }

  /** An `earlier` export is always replaced, but a file that was changed since is copied first. */
  private exportRules(earlier?: ExportRecord): OverwriteRules {
    const { output, overwrite } = this.plan;
    const inputs = this.item.files;
    if (!earlier) return { inputs, overwrite };
    return {
      inputs,
      overwrite: true,
      isOwn: ({ path, bytes }) => earlier.files[portablePath(output, path)] === digestOf(bytes),
    };
  }

  private exportPath(format: string): string {
    return join(this.plan.output, exportNameOf(this.item.title, format));
  }
}

/** Whether a result that has no record could have come from the plan's settings. */
function showsSettings(document: PairDocument, { settings, masks, cameras }: BatchPlan): boolean {
  const { model, autoModel, fitSettings, matchSettings, ignored, origins, structures } = document;
  return (
    (settings.model === "auto" ? autoModel !== undefined : model === (settings.model ?? model)) &&
    (masks.length === 0 || isDeepStrictEqual(ignored, [masks[0].area, masks.at(-1)?.area])) &&
    (!settings.findMore || structures.length === 0 || origins.includes(ORIGINS.guided)) &&
    (!cameras || !hasTwoCameras(document) || setCameras(document, cameras) === document) &&
    isDeepStrictEqual(fitSettings, settings.fit) &&
    isDeepStrictEqual(
      withFlow({ ...DEFAULT_MATCH_SETTINGS, ...(matchSettings ?? settings.match) }),
      withFlow(settings.match),
    )
  );
}

function digestOfValue(value: unknown): string {
  return digestOf(Buffer.from(JSON.stringify(value)));
}

/** As it comes back from a record. */
function definedIn(options: ExportRecord["options"]): ExportRecord["options"] {
  return JSON.parse(JSON.stringify(options)) as ExportRecord["options"];
}
