import { isDeepStrictEqual } from "node:util";
import type { Operations } from "../../../core/pipeline/operations.ts";
import { labelPair, type PipelineSettings } from "../../../core/pipeline/pipeline.ts";
import type { Control } from "../../../core/progress.ts";
import { isFile, sourceAt } from "../../storage/files/disk.ts";
import type { FoundPair } from "../../storage/folders/folder-scanner.ts";
import { loadOnePair, type ReadPair, sortFiles } from "../../storage/load-pair.ts";
import type { OpenPairs } from "./open-pairs.ts";

/** The matches, the fit and the movers of two pairs: the next, and the one that is being opened. */
const RESULTS_KEPT = 6;

/**
 * Runs the pipeline on a folder's next pair while the user looks at this one. The window makes the
 * same requests when it opens the pair, and gets the results that were begun for them.
 */
export class LookAhead {
  /** The project of the pair whose photos were last matched ahead, and so are known to decode. */
  matched: string | null = null;
  /** The pipeline's operations for the window. */
  readonly operations: Required<Operations>;
  private results: { request: unknown; result: Promise<unknown> }[] = [];
  private current = new AbortController();

  constructor(
    private readonly host: Required<Operations>,
    private readonly read: ReadPair,
    private readonly pairs: OpenPairs,
  ) {
    this.operations = {
      ...host,
      match: (request, control) =>
        this.take(request, () => {
          // What the user waits for goes first.
          this.current.abort();
          return host.match(request, control);
        }),
      fit: (request, control) => this.take(request, () => host.fit(request, control)),
      findMovers: (request, control) => this.take(request, () => host.findMovers(request, control)),
    };
  }

  /** Writes nothing. Gives the SHA-256 of the photos, or none if the pair needs no matching. */
  async prepare(
    entry: FoundPair,
    settings: Pick<PipelineSettings, "match" | "model">,
    control: Control,
  ): Promise<string[]> {
    const files = await sortFiles(entry.files.map(sourceAt));
    if (files.data || (await isFile(entry.project))) return [];
    this.current.abort();
    const current = (this.current = new AbortController());
    control.signal?.addEventListener("abort", () => current.abort());

    const pair = await loadOnePair(this.read, files);
    const photos = pair.photos.flatMap((photo) => (photo ? this.pairs.addPhoto(photo).sha256 : []));
    const { host } = this;
    const keeping: Operations = {
      ...host,
      match: async (request, step) => {
        const matches = await this.keep(request, host.match(request, step));
        this.matched = entry.project;
        return matches;
      },
      fit: (request, step) => this.keep(request, host.fit(request, step)),
      findMovers: (request, step) => this.keep(request, host.findMovers(request, step)),
    };
    const fit = pair.document.fitSettings;
    await labelPair(keeping, pair, { ...settings, fit }, { signal: current.signal });
    return photos;
  }

  private keep<Result>(request: unknown, result: Promise<Result>): Promise<Result> {
    this.results = [...this.results, { request, result }].slice(-RESULTS_KEPT);
    return result;
  }

  /** Waits for the result that was begun for this request. If none was, or it failed, does `work`. */
  private async take<Result>(request: unknown, work: () => Promise<Result>): Promise<Result> {
    const begun = this.results.findLast((kept) => isDeepStrictEqual(kept.request, request));
    this.results = this.results.filter((kept) => kept !== begun);
    return begun ? (begun.result as Promise<Result>).catch(work) : work();
  }
}
