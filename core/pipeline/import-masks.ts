/** Makes masks from another program the pair's own: frozen, with a structure for each thing, and the matches labelled by them. */
import { chooseModel } from "../formats/choose-model.ts";
import { baseName } from "../formats/file-name.ts";
import type { ForeignMask, Instance } from "../formats/masks/read.ts";
import { relabelRuns, runsOf } from "../geometry/label-runs.ts";
import { pointOf, type View } from "../geometry/views.ts";
import { checkMaskShape, type Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { VOID } from "../masks/label-image.ts";
import { isBending } from "../masks/movers/label-matches.ts";
import { matchStructures } from "../match-structures.ts";
import { coherentRows } from "../matching/coherence.ts";
import { cellsPerPixel } from "../matching/working-image.ts";
import { withBackground } from "../motion/background.ts";
import { pointsToRows, sampleOf, selectRows } from "../points.ts";
import { hasLabels, OUTLIER, type PairDocument, type Structure } from "../project/document.ts";
import { withFlags } from "../project/label-edits.ts";
import { labelAt, movingWith, staysInlier } from "../project/mask-edits.ts";
import { clearStrokes, setFrozenMask } from "../project/paint-edits.ts";
import { nameOf } from "../project/palette.ts";
import { refit } from "../project/refit.ts";
import { rowsByLabel, rowsLabelled, rowsWhere } from "../project/rows.ts";
import { changeModel } from "../project/structure-edits.ts";

export interface ImportOptions {
  /** The photo of a lone mask that does not name its own. */
  readonly view?: View;
  /** False leaves the matches' labels and the model, as an audit needs them. */
  readonly relabels?: boolean;
  /** Whether the user named the model, so that the masks may not choose another. */
  readonly keepsModel?: boolean;
}

/** Of a row: no mask covers it, or its two ends lie on different things. */
const [UNKNOWN, TORN] = [-1, -2];

/** @param files The masks of each file: that of photo 1 and then that of photo 2, unless they name their photos. */
export function importMasks(
  original: PairDocument,
  files: readonly (readonly ForeignMask[])[],
  { view = 0, relabels = true, keepsModel = false }: ImportOptions,
  warn: (message: string) => void,
): PairDocument {
  if (original.points.dimension !== 4)
    throw new InputError("Masks belong to the matches of two photos, which these rows are not.");
  const { things, masks, thingOfRow } = joinViews(
    original,
    placeMasks(original, files, view),
    warn,
  );
  const mayChoose =
    relabels &&
    !keepsModel &&
    !original.locked.includes(1) &&
    (!hasLabels(original) || original.autoModel);
  const modelled = mayChoose ? withModelFor(original, thingOfRow) : original;
  const views = masks.map((mask) => mask.view);
  const { labelOf, document: named } = withStructuresFor(
    withBackground(modelled),
    things,
    thingOfRow,
  );
  let document = clearStrokes(named, views);
  for (const { view, pixels, thingOf } of masks) {
    const runs = relabelRuns(runsOf(pixels), (own) =>
      own === VOID ? OUTLIER : labelOf[thingOf[own]],
    );
    document = setFrozenMask(document, view, runs);
  }
  if (!relabels) return document;
  const wanted = thingOfRow.map((thing) =>
    thing === UNKNOWN ? UNKNOWN : thing === TORN ? OUTLIER : labelOf[thing],
  );
  const fresh = labelOf.filter((label) => !modelled.structures.some((it) => it.label === label));
  return withKinds(withLabels(document, wanted), fresh, masks[0].size);
}

/** The mask of each photo that has one. */
function placeMasks(
  { photos }: PairDocument,
  files: readonly (readonly ForeignMask[])[],
  firstView: View,
): Map<View, ForeignMask> {
  const stemOf = (name: string): string =>
    baseName(name)
      .replace(/\.[^.]*$/, "")
      .normalize()
      .toLowerCase();
  const stems = photos.map((photo) => photo && stemOf(photo.name));
  const viewOf = ({ photo }: ForeignMask): number =>
    photo === undefined || stems[0] === stems[1] ? -1 : stems.indexOf(stemOf(photo));
  const placed = new Map<View, ForeignMask>();
  files.forEach((masks, at) => {
    const named = masks.filter((mask) => viewOf(mask) >= 0);
    const chosen = named.length > 0 ? named : masks;
    if (chosen.length === 0) throw new InputError("A file of masks lists no image.");
    if (chosen.length > 2) {
      const names = photos.flatMap((photo) => photo?.name ?? []).join(" or ");
      throw new InputError(
        `${masks[0].file} has the masks of ${masks.length} images, and ` +
          (named.length > 0
            ? `several are called ${names}.`
            : names
              ? `none is called ${names}.`
              : "the pair has no photos to find its own by."),
      );
    }
    chosen.forEach((mask, place) => {
      const byOrder = chosen.length > 1 ? place : files.length > 1 ? at : firstView;
      const view = (viewOf(mask) >= 0 ? viewOf(mask) : byOrder) as View;
      const [earlier, photo] = [placed.get(view), photos[view]];
      if (earlier && earlier.file !== mask.file)
        throw new InputError(
          `${earlier.file} and ${mask.file} are both masks of photo ${view + 1}.`,
        );
      if (photo) checkMaskShape({ name: mask.file, ...mask.size }, photo);
      placed.set(view, mask);
    });
  });
  return placed;
}

/** Two instances are one thing if this many matches join them, and half of those on the smaller. */
const MIN_JOINING = 3;

/** Thing 0 is the background. `thingOf` has the thing for each of a mask's own labels. */
function joinViews(
  { points, photos }: PairDocument,
  placed: ReadonlyMap<View, ForeignMask>,
  warn: (message: string) => void,
): {
  things: Instance[];
  masks: { view: View; size: Size; pixels: ReturnType<ForeignMask["draw"]>; thingOf: number[] }[];
  thingOfRow: Int32Array;
} {
  const things: Instance[] = [{ key: "", index: [...placed.values()][0].backgroundIndex }];
  const thingOfRow = new Int32Array(points.count).fill(UNKNOWN);
  const masks = [...placed].map(([view, mask]) => {
    const [pixels, size] = [mask.draw(warn), photos[view] ?? mask.size];
    const { instances } = pixels;
    const under = thingOfRow.map(
      (_, row) => labelAt(pixels, size, ...pointOf(points, row, view)) ?? VOID,
    );
    const earlier = things.map((_, thing) => (thing > 0 ? rowsLabelled(thingOfRow, thing) : []));
    const own = under.map((label) => (label === VOID ? UNKNOWN : label));
    const thingOf = [0];
    const joins = matchStructures(earlier, own, ({ structure, label, shared }) => {
      const smaller = Math.min(earlier[structure].length, rowsLabelled(own, label).length);
      return (
        things[structure].name === instances[label - 1].name &&
        shared >= Math.max(MIN_JOINING, smaller / 2)
      );
    });
    for (const { structure, label } of joins) thingOf[label] = structure;
    instances.forEach((instance, at) => {
      const kin = things.findIndex(
        ({ key }, thing) =>
          key === instance.key && thing < earlier.length && !thingOf.includes(thing),
      );
      thingOf[at + 1] ??= kin > 0 ? kin : things.push(instance) - 1;
    });
    own.forEach((label, row) => {
      if (label === UNKNOWN) return;
      thingOfRow[row] = [UNKNOWN, thingOf[label]].includes(thingOfRow[row]) ? thingOf[label] : TORN;
    });
    return { view, size, pixels, thingOf };
  });
  return { things, masks, thingOfRow };
}

/** The rows of each label that move as their neighbours there do. */
function coherentAmong({ points }: PairDocument, labels: Int32Array): Int32Array {
  const kept = new Int32Array(labels.length);
  for (const [label, rows] of rowsByLabel(labels.map((label) => Math.max(label, 0))))
    for (const at of coherentRows(selectRows(points, rows))) kept[rows[at]] = label;
  return kept;
}

/** Planes are drawn over most of a scene. Things that leave this share of the matches to their background are objects. */
const BACKGROUND_SHARE = 2 / 3;

const IN_BACKGROUND = {
  model: "fundamental",
  reason: "Chose moving objects: the masks mark things before a background.",
} as const;

/** Planes or objects, as the things and their background lie and moved. */
function withModelFor(document: PairDocument, thingOfRow: Int32Array): PairDocument {
  const labels = coherentAmong(
    document,
    thingOfRow.map((thing) => thing + 1),
  );
  const count = labels.filter(Boolean).length;
  if (count === 0) return document;
  const isSparse = rowsLabelled(labels, 1).length >= BACKGROUND_SHARE * count;
  const { model, reason } = isSparse ? IN_BACKGROUND : chooseModel(document.points, labels);
  return {
    ...(model === document.model ? document : changeModel(document, model)),
    autoModel: { reason },
  };
}

/**
 * Gives each thing a label. A structure whose matches lie mostly on a thing is that thing, and keeps its
 * number and name. Among objects, the masks' background is the still scene.
 */
function withStructuresFor(
  document: PairDocument,
  things: readonly Instance[],
  thingOfRow: Int32Array,
): { document: PairDocument; labelOf: number[] } {
  const { model, structures } = document;
  const members = structures.map(({ label }) => rowsLabelled(document.labels, label));
  const labelOf: number[] = [];
  const isPlane = model !== "fundamental" && things[0].index !== undefined;
  // One higher, since no structure is matched with 0.
  const raised = thingOfRow.map((thing) => (thing > 0 || isPlane ? thing + 1 : 0));
  const matches = matchStructures(
    members,
    raised,
    (it) => 2 * it.shared > members[it.structure].length,
  );
  for (const { structure, label } of matches) labelOf[label - 1] = structures[structure].label;
  const background = structures.find((it) => it.background);
  const isScene =
    model === "fundamental" &&
    thingOfRow.includes(0) &&
    !(background && labelOf.includes(background.label));
  if (isScene && background) labelOf[0] = background.label;
  else if (!isScene && !isPlane) labelOf[0] = OUTLIER;

  const taken = new Set(structures.map(({ label }) => label));
  const give = (thing: number, label?: number): void => {
    if (thing in labelOf || !label || taken.has(label)) return;
    labelOf[thing] = label;
    taken.add(label);
  };
  things.forEach(({ index }, thing) => give(thing, index));
  for (const thing of things.keys())
    for (let label = 1; !(thing in labelOf); label++) give(thing, label);

  let { nextStructureId } = document;
  const all = new Map(structures.map((structure) => [structure.label, structure]));
  things.forEach(({ name = null, colour = null }, thing) => {
    const label = labelOf[thing];
    if (label === OUTLIER) return;
    const known: Structure = all.get(label) ?? {
      ...{ id: nextStructureId++, label, name: null, colour, fitted: null },
      ...(thing === 0 && isScene && { background: true }),
    };
    // Pairfit's own exports name a structure by its number.
    const isDefault =
      name?.replace(/\d+$/, String(label)) === nameOf(model, { ...known, name: null });
    all.set(label, { ...known, name: known.name ?? (isDefault ? null : name) });
  });
  const rising = [...all.values()].sort((a, b) => a.label - b.label);
  return { document: { ...document, structures: rising, nextStructureId }, labelOf };
}

/** Unlocked inliers take the wanted label. An outlier does if it moves with that structure, or if too few tell how that moves. */
function withLabels(document: PairDocument, wanted: Int32Array): PairDocument {
  const { locked, structures } = document;
  const inUse = structures.map(({ label }) => label);
  const isOpen = (row: number): boolean => !locked[row] && wanted[row] !== UNKNOWN;
  const modelled = structures.filter(({ fitted }) => fitted).map(({ label }) => label);
  const coherent = coherentAmong(
    document,
    wanted.map((label) => (modelled.includes(label) ? 0 : label)),
  );
  const labels = document.labels.map((label, row) => {
    if (!isOpen(row)) return label;
    return label === wanted[row] || staysInlier(document, row, wanted[row])
      ? wanted[row]
      : coherent[row];
  });
  const first = refit({ ...document, labels }, inUse);
  const completed = labels.slice();
  for (const { label, fitted, rigid } of first.structures) {
    const rows = rowsWhere(
      labels.length,
      (row) => isOpen(row) && wanted[row] === label && (rigid === false || labels[row] === OUTLIER),
    );
    for (const row of fitted ? movingWith(first, label, rows) : rows) completed[row] = label;
  }
  const changed = rowsWhere(labels.length, (row) => completed[row] !== document.labels[row]);
  const doubt = document.doubt.map((value, row) => (isOpen(row) ? 0 : value));
  const offPlane = document.offPlane && withFlags(document.offPlane, changed, 0);
  return refit({ ...first, labels: completed, doubt, offPlane, labelSource: "file" }, inUse);
}

/** Enough of a thing's matches to tell whether it bends. */
const MAX_KIND_ROWS = 300;

/** Marks those of the new objects that bend. */
function withKinds(document: PairDocument, fresh: readonly number[], photo: Size): PairDocument {
  const { model, points, labels } = document;
  const scale = cellsPerPixel(photo);
  const structures = document.structures.map((structure): Structure => {
    if (model !== "fundamental" || structure.background || !fresh.includes(structure.label))
      return structure;
    const rows = sampleOf([...rowsLabelled(labels, structure.label)], MAX_KIND_ROWS);
    const matches = pointsToRows(selectRows(points, rows)).map((row) =>
      row.map((value) => scale * value),
    );
    return isBending(matches) ? { ...structure, rigid: false } : structure;
  });
  return { ...document, structures };
}
