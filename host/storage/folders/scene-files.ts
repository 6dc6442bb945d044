/** Which file of a folder labels which scene. It goes by names alone. */
import { stemOf } from "../../../core/formats/file-name.ts";
import { InputError } from "../../../core/input-error.ts";
import { type Child, childrenOf } from "../files/file-kind.ts";
import { foldName, sortedByName } from "../files/names.ts";
import { groupFiles } from "./pairs-in-folder.ts";

/** Paths by name, in the order of the names. */
export type SceneFiles = ReadonlyMap<string, string>;

/** One file for each pair, so that a project and the file it was made from count once. */
export function dataFilesAmong(folder: string, children: readonly Child[]): SceneFiles {
  const { pairs } = groupFiles(
    folder,
    children.filter(({ kind }) => kind !== "photo"),
    new Set(),
  );
  return new Map(
    sortedByName([...pairs], ([name]) => name).map(([name, { files }]) => [name, files[0]]),
  );
}

/**
 * Its data files; or else its images, as masks; or else the one such file of each sub-folder, which
 * is how Hopkins155 comes.
 */
export async function labelFilesIn(folder: string): Promise<SceneFiles> {
  const children = await childrenOf(folder);
  const own = labelFilesAmong(folder, children);
  if (own.size > 0) return own;
  const nested = new Map<string, string>();
  for (const { name, path } of children.filter(({ kind }) => kind === "folder")) {
    const files = [...labelFilesAmong(path, await childrenOf(path)).values()];
    if (files.length === 1) nested.set(name, files[0]);
    if (files.length > 1) {
      throw new InputError(
        `${path} holds several files of labels. Give a folder with one file for each scene.`,
      );
    }
  }
  if (nested.size > 0) return nested;
  throw new InputError(
    `${folder} holds no file of labels, such as a .csv, .txt, .mat, .npy or .png.`,
  );
}

function labelFilesAmong(folder: string, children: readonly Child[]): SceneFiles {
  const data = [...dataFilesAmong(folder, children)];
  const masks = children
    .filter(({ kind }) => kind === "photo")
    .map(({ name, path }) => [stemOf(name), path]);
  const files = data.length > 0 ? data : masks;
  const shorten = (name: string): string => name.replace(/(_truth|\.mask)$/i, "");
  const areDistinct = new Set(files.map(([name]) => shorten(name))).size === files.length;
  const named = files.map(([name, path]) => [areDistinct ? shorten(name) : name, path] as const);
  return new Map(sortedByName(named, ([name]) => name));
}

/**
 * A method's files by scene, and the names of the rest. Their names may add to the scene's, as in
 * `cars1_pred`, if all add the same: so `cars1_g12` is not taken for `cars1`.
 */
export function matchScenes(
  scenes: readonly string[],
  folder: string,
  files: SceneFiles,
): { byScene: SceneFiles; extra: string[] } {
  const sceneOf = new Map(scenes.map((scene) => [foldName(scene), scene]));
  // By pattern, as in `*_pred`.
  const namings = new Map<string, Map<string, string>>([["*", new Map()]]);
  for (const [name, path] of files) {
    const words = foldName(name).split(/([^\p{L}\p{N}])/u);
    for (let start = 0; start < words.length; start += 2) {
      for (let end = start + 1; end <= words.length; end += 2) {
        const scene = sceneOf.get(words.slice(start, end).join(""));
        if (scene === undefined) continue;
        const pattern = words.toSpliced(start, end - start, "*").join("");
        namings.set(pattern, (namings.get(pattern) ?? new Map()).set(scene, path));
      }
    }
  }
  const [[pattern, byScene], second] = [...namings].sort(([, a], [, b]) => b.size - a.size);
  if (byScene.size === 0) {
    throw new InputError(`No file in ${folder} is named after a true scene, such as ${scenes[0]}.`);
  }
  if (pattern !== "*" && second[1].size === byScene.size) {
    throw new InputError(
      `${folder} holds both ${pattern} and ${second[0]}. Put each method or run in a folder of its own.`,
    );
  }
  const used = new Set(byScene.values());
  return { byScene, extra: [...files].filter(([, path]) => !used.has(path)).map(([name]) => name) };
}
