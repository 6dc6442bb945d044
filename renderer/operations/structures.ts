/** What the user does to whole structures. */
import { BACKGROUND } from "../../core/clip/editing/project.ts";
import { counted, rowNoun } from "../../core/counting.ts";
import { withBackground } from "../../core/motion/background.ts";
import { idsOfRows, rowsWithIds } from "../../core/project/columns.ts";
import { nameOf } from "../../core/project/palette.ts";
import { type AbsentStructure, OUTLIER, type PairDocument } from "../../core/project/document.ts";
import { assignLabel, freeLabel, lockLabels } from "../../core/project/label-edits.ts";
import { type ObjectKind, setKind } from "../../core/project/object-kinds.ts";
import { rowsLabelled, rowsWhere } from "../../core/project/rows.ts";
import {
  deleteStructure,
  forgetStructure,
  labelForGrown,
  mergeStructures,
  restoreStructure,
  splitStructure,
} from "../../core/project/structure-edits.ts";
import { InputError } from "../../core/input-error.ts";
import { selectRows } from "../../core/points.ts";
import { findMore as findMoreRows } from "../../core/pipeline/pipeline.ts";
import { runJob } from "../api/client.ts";
import { operations } from "../api/operations.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import { choices } from "../state/choices.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import type { LegendEntry } from "../state/legend.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { listed } from "../wording.ts";
import { warnOfBadMerge } from "./labelling.ts";
import { revise, type Revision } from "./revise.ts";

export async function grow(pair: EditedPair): Promise<void> {
  const selected = idsOfRows(pair.document.ids, pair.selection.rows);
  let label = OUTLIER;
  const revision: Revision = async (document, control) => {
    const { points, model, labels, locked } = document;
    const selection = rowsWithIds(document.ids, selected);
    const { rows } = await runJob("grow", { points, model, labels, locked, selection }, control);
    if (rows.length === 0) {
      throw new InputError(
        "No structure runs through the selection. Select more of it, and try again.",
      );
    }
    label = labelForGrown(document, rows);
    return assignLabel(document, rows, label);
  };
  if (!(await revise(pair, { description: "Grow" }, revision))) return;
  turnTo(pair, label);
  notices.tell(`Grew ${sized(pair, label)}.`);
}

export function merge(pair: EditedPair): void {
  const { labels } = pair.selection;
  const names = labels.toSorted((a, b) => a - b).map((label) => pair.legend.of(label).name);
  if (pair instanceof EditedClip) {
    pair.merge("Merge", labels);
    return notices.tell(`Merged ${listed(names)} in every frame.`);
  }
  const [earlier, into] = [withBackground(pair.document), Math.min(...labels)];
  pair.edit({ description: "Merge" }, mergeStructures(earlier, labels));
  turnTo(pair, into);
  if (!warnOfBadMerge(pair, earlier, into)) notices.tell(`Merged ${listed(names)}.`);
}

export function changeKind(pair: EditedPair, { label, name }: LegendEntry, kind: ObjectKind): void {
  const words = { background: "the background", rigid: "a rigid object", "non-rigid": "not rigid" };
  const description = `Mark ${name} as ${words[kind]}`;
  pair.edit({ description }, setKind(withBackground(pair.document), label, kind));
}

export async function split(pair: EditedPair, { label, name }: LegendEntry): Promise<void> {
  let part = OUTLIER;
  const revision: Revision = async (document, control) => {
    const points = selectRows(document.points, rowsLabelled(document.labels, label));
    const settings = { ...document.fitSettings, count: 2 };
    const parts = await runJob("fit", { points, model: document.model, settings }, control);
    part = freeLabel(document);
    const parted = splitStructure(document, label, parts);
    if (parted) return parted;
    throw new InputError(
      `${name} does not fall into two. Select a part and make it a new structure.`,
    );
  };
  if (!(await revise(pair, { description: "Split" }, revision))) return;
  turnTo(pair, part);
  notices.tell(`Split off ${sized(pair, part)}.`);
}

export function remove(pair: EditedPair, { label, name }: LegendEntry): void {
  if (pair instanceof EditedClip) {
    pair.merge(`Dissolve ${name}`, [label, BACKGROUND]);
    return notices.tell(`Dissolved ${name} into the background, in every frame.`);
  }
  const rows = rowsLabelled(pair.document.labels, label);
  pair.edit({ description: `Dissolve ${name}` }, deleteStructure(pair.document, label));
  pair.selection.clear();
  const { document } = pair;
  const lock = (): void => pair.edit({ description: "Lock" }, lockLabels(document, rows));
  notices.tell(
    `Dissolved ${name} into ${counted(rows.length, "unlocked outlier")}, which Grow or a fit may take.`,
    { label: "Lock them", accept: lock },
  );
}

export function restore(pair: EditedPair, absent: AbsentStructure): void {
  const description = `Restore ${nameOf(absent.model, absent)}`;
  pair.edit({ description }, restoreStructure(pair.document, absent));
}

export function forget(pair: EditedPair, absent: AbsentStructure): void {
  const description = `Forget ${nameOf(absent.model, absent)}`;
  pair.edit({ description }, forgetStructure(pair.document, absent));
}

/** For one structure, or else for all. */
export async function findMore(pair: EditedPair, only?: LegendEntry): Promise<void> {
  let count = 0;
  const revision: Revision = async (document, control): Promise<PairDocument> => {
    count = document.points.count;
    if (!pair.photoHashes) return document;
    const settings = document.matchSettings ?? choices.matchSettings;
    return findMoreRows(operations, document, settings, control, only?.label);
  };
  if (!(await revise(pair, { description: "Find more matches" }, revision))) return;
  const added = rowsWhere(pair.document.points.count, (row) => row >= count);
  if (only) pair.selection.pick(added);
  const what = added.length > 0 ? counted(added.length, "new match") : "no new matches";
  const grown = new Set(pair.document.labels.subarray(count)).size;
  const whom = only?.name ?? (grown > 0 ? counted(grown, "structure") : "any structure");
  notices.tell(`Found ${what} for ${whom}.`);
}

/** Makes a structure the current one, and lets go of the rows that led to it. */
function turnTo({ selection, legend }: EditedPair, label: number): void {
  selection.clear();
  selection.label = label;
  legend.hidden.delete(label);
}

function sized({ legend, document }: EditedPair, label: number): string {
  const { name, size } = legend.of(label);
  return `${name}, with ${counted(size, rowNoun(document))}`;
}
