/** Pairs photos across sibling folders that each hold one view, such as `left/` and `right/`. */
import { stemOf } from "../../../core/formats/file-name.ts";
import type { Child } from "../files/file-kind.ts";
import { foldName, uniqueNamer } from "../files/names.ts";
import { pairByName } from "../files/pair-by-name.ts";

type Tree = ReadonlyMap<string, readonly Child[]>;

interface PhotoPair {
  readonly name: string;
  readonly files: readonly [string, string];
}

export interface ViewFolders {
  /** The folders of the views, with those inside them. */
  readonly folders: readonly string[];
  readonly pairs: readonly PhotoPair[];
}

/**
 * How surely two names mean two views. Where both the folders and the photos in them are named like
 * pairs, the surer names decide: `left/room1` goes with `right/room1`, but `A/left` with `A/right`.
 */
const SURENESS = { scenes: 0, numberedPhotos: 1, cameras: 2, beforeAfter: 3, leftRight: 4 };

/** EuRoC's `cam0`, KITTI's `image_2` and `image_02`. */
const CAMERA_FOLDER = /^(cam|camera|image|images|img|rgb|colou?r)[ _.-]?\d+$/i;

interface Candidate {
  /** A rig's last camera may have no partner. */
  readonly views: readonly Child[];
  readonly sureness: number;
}

export function pairsAcrossFolders(children: readonly Child[], tree: Tree): ViewFolders[] {
  const candidates = candidatesAmong(children.filter(({ kind }) => kind === "folder"));
  const found = candidates.map((candidate) => ({ ...candidate, pairs: pairUp(candidate, tree) }));
  const paired = found.filter(({ pairs }) => pairs.length > 0);
  const unique = uniqueNamer();
  return found
    .filter(({ views, pairs }) => pairs.length > 0 || (views.length === 1 && paired.length > 0))
    .map(({ views, pairs }) => ({
      folders: views.flatMap(({ path }) => foldersUnder(path, tree)),
      pairs: pairs.map(({ name, files }) => ({
        name: unique(paired.length > 1 ? `${views[0].name}-${name}` : name),
        files,
      })),
    }));
}

function candidatesAmong(folders: readonly Child[]): Candidate[] {
  const rigs = new Map<string, Child[]>();
  const others = new Map<string, Child>();
  for (const folder of folders) {
    const rig = CAMERA_FOLDER.exec(folder.name)?.[1].toLowerCase();
    if (rig) rigs.set(rig, [...(rigs.get(rig) ?? []), folder]);
    // `pairByName` would take what follows a dot for an extension.
    else others.set(`${folder.name}.`, folder);
  }
  const cameras = [...rigs.values()]
    .filter((rig) => rig.length > 1)
    .flatMap((rig) => rig.flatMap((_, at) => (at % 2 === 0 ? [rig.slice(at, at + 2)] : [])))
    .map((views) => ({ views, sureness: SURENESS.cameras }));
  const named = pairByName([...others.keys()]).map(({ name, files, side }) => {
    // A bare `A` and `B` are views, whereas `scene_a` and `scene_b` may be two scenes.
    const plain = name === "" && side === "a" ? SURENESS.cameras : SURENESS.scenes;
    return {
      views: files.flatMap((file) => others.get(file) ?? []),
      sureness: surenessOfWord(side) ?? plain,
    };
  });
  return [...cameras, ...named];
}

function surenessOfWord(side: string): number | undefined {
  if (side === "before") return SURENESS.beforeAfter;
  return side === "left" || side === "l" ? SURENESS.leftRight : undefined;
}

function pairUp({ views, sureness }: Candidate, tree: Tree): PhotoPair[] {
  if (views.length < 2) return [];
  const [first, second] = views;
  const mayBeScenes = sureness === SURENESS.scenes;
  const folders = (mayBeScenes ? [first.path] : foldersUnder(first.path, tree)).filter(
    (folder) => photosIn(folder, tree).length > 0,
  );
  return folders.flatMap((folder) => {
    const inner = folder.slice(first.path.length);
    const [ours, theirs] = [folder, second.path + inner].map((path) => photosIn(path, tree));
    const isOutdone = pairByName(ours.map(({ name }) => name)).some(
      ({ side }) => (surenessOfWord(side) ?? SURENESS.numberedPhotos) > sureness,
    );
    // `scene1/` and `scene2/` with two photos in each are two scenes, whatever the photos' names.
    if (isOutdone || (mayBeScenes && ours.length === 2 && /\d$/.test(first.name))) return [];
    const prefix = folders.length > 1 ? inner.replace(/[\\/]([^\\/]*)/g, "$1-") : "";
    return namesakes([ours, theirs], views, !mayBeScenes).map(({ name, files }) => ({
      name: prefix + name,
      files,
    }));
  });
}

/** Photos of one stem; then, if `mayBeMarked`, those that differ in a mark of their view. */
function namesakes(
  photos: readonly (readonly Child[])[],
  views: readonly Child[],
  mayBeMarked: boolean,
): PhotoPair[] {
  const [ours, theirs] = photos.map((some) => new Set(some));
  const pairs: PhotoPair[] = [];
  const add = (name: string, first?: Child, second?: Child): void => {
    if (!first || !second || !ours.has(first) || !theirs.has(second)) return;
    pairs.push({ name: name || stemOf(first.name), files: [first.path, second.path] });
    ours.delete(first);
    theirs.delete(second);
  };
  const pairBy = (keyOf: (name: string, view: Child) => string): void => {
    const byKey = new Map([...theirs].map((photo) => [keyOf(photo.name, views[1]), photo]));
    for (const photo of ours) add("", photo, byKey.get(keyOf(photo.name, views[0])));
  };
  pairBy((name) => name);
  pairBy((name) => foldName(stemOf(name)));
  if (!mayBeMarked) return pairs;

  // `left/07_L.png` and `right/07_R.png`.
  const byName = new Map([...ours, ...theirs].map((photo) => [photo.name, photo]));
  for (const { name, files } of pairByName([...byName.keys()])) {
    add(name, byName.get(files[0]), byName.get(files[1]));
  }
  // `cam0/cam0_07.png` and `cam1/cam1_07.png`.
  pairBy((name, view) => foldName(stemOf(name)).replace(foldName(view.name), ""));
  return pairs;
}

function photosIn(folder: string, tree: Tree): Child[] {
  return (tree.get(folder) ?? []).filter(({ kind }) => kind === "photo");
}

function foldersUnder(folder: string, tree: Tree): string[] {
  const inner = (tree.get(folder) ?? []).filter(({ kind }) => kind === "folder");
  return [folder, ...inner.flatMap(({ path }) => foldersUnder(path, tree))];
}
