import type { Choice } from "../../core/formats/format.ts";
import { InputError } from "../../core/input-error.ts";
import { kindOf, refuseVideo } from "./files/file-kind.ts";
import { type Source, sourceAt } from "./files/disk.ts";
import { mainFileOf, modelIn } from "./files/file-sets.ts";
import type { describePhoto } from "./photos/photo-file.ts";
import type { Runs } from "./runs.ts";
import type { DataRequest, loadData } from "./load-data.ts";
import { forBoth, type LoadedPair, pairOfPhotos } from "./pair.ts";

export type ReadPair = Runs<"loadData", typeof loadData> &
  Runs<"describePhoto", typeof describePhoto>;

/** Files that were given together, by what they are. */
export interface PairFiles {
  readonly data: Source | null;
  /** The other files of a COLMAP model, or hloc's features. */
  readonly companions?: readonly Source[];
  readonly photos: readonly Source[];
}

export interface LoadOptions extends Omit<DataRequest, "source" | "companions" | "photos"> {
  /** Finds a photo that is cut off now, and not when it is first shown or matched. */
  readonly thorough?: boolean;
}

/** A folder stands for the COLMAP model in it. */
export async function sortFiles(given: readonly Source[]): Promise<PairFiles> {
  const sources = await Promise.all(
    given.map(async (source) => {
      const model = source.path !== null && (await modelIn(source.path));
      return model ? sourceAt(model) : source;
    }),
  );
  for (const source of sources) await refuseVideo(source);
  const kinds = await Promise.all(sources.map(kindOf));
  const photos = sources.filter((_, index) => kinds[index] === "photo");
  const data = sources.filter((_, index) => kinds[index] !== "photo");
  const main = data.length > 1 ? mainFileOf(data.map(({ name }) => name)) : 0;
  if (main < 0 || photos.length > 2) {
    const what = main < 0 ? `${data[0].name} and ${data[1].name} are not photos` : null;
    throw new InputError(
      `${what ?? `There are ${photos.length} photos`}. ` +
        "Give two photos, or one file of matches, or open the folder that holds several pairs.",
    );
  }
  return { data: data[main] ?? null, companions: data.toSpliced(main, 1), photos };
}

/** Opens two photos, or a data file with any photos that came with it. */
export async function loadPair(
  run: ReadPair,
  { data, companions, photos }: PairFiles,
  { thorough, ...request }: LoadOptions = {},
): Promise<LoadedPair | Choice> {
  if (data) return run("loadData", { source: data, companions, photos, ...request });
  if (photos.length < 2) {
    throw new InputError(`${photos[0].name} is one photo. Give a second one to match it with.`);
  }
  const described = forBoth((view) => run("describePhoto", { source: photos[view], thorough }));
  return pairOfPhotos(await Promise.all(described), request.options?.model);
}

const CHOICES_SHOWN = 10;

/** For callers that cannot ask which of a file's pairs is meant. */
export async function loadOnePair(
  run: ReadPair,
  files: PairFiles,
  options?: LoadOptions,
): Promise<LoadedPair> {
  const loaded = await loadPair(run, files, options);
  if (!("pairs" in loaded)) return loaded;
  const lines = loaded.pairs
    .toSorted((a, b) => b.matchCount - a.matchCount)
    .slice(0, CHOICES_SHOWN)
    .map(({ key, title, matchCount }) => `\n  --pair ${key}  ${title}, ${matchCount} matches`);
  throw new InputError(
    `${files.data?.name} holds ${loaded.pairs.length} pairs. ` +
      `Choose one; these have the most matches:${lines.join("")}`,
  );
}
