/**
 * The fields that a script need not keep true: ids, origins, off-plane flags, checksums and the history.
 * Each is believed only as far as the points and the labels bear it out, and none can spoil a file.
 */
import { crc32 } from "@exodus/bytes/crc.js";
import * as z from "zod";
import { counted } from "../../counting.ts";
import { residualsTo } from "../../geometry/fit-model.ts";
import { modelsFor } from "../../geometry/model-name.ts";
import { median } from "../../order-statistics.ts";
import { selectRows } from "../../points.ts";
import type { PairDocument, Structure } from "../../project/document.ts";
import {
  hasMarks,
  type History,
  type Project,
  type Step,
  UNKNOWN_HISTORY,
} from "../../project/history.ts";
import { identifiesRows, identifyRows, type RowIdentities } from "../../project/columns.ts";
import { refit } from "../../project/refit.ts";
import { rowsLabelled } from "../../project/rows.ts";
import { bookkeepingSchemas, historySchema, stepSchema } from "./schema.ts";

export type Warn = (message: string) => void;

/** Checksums of values and not of text, so that they hold however a script lays the JSON out. */
interface Checksums {
  /** While it holds, the ids name the rows that they were given to. */
  readonly rows: number;
  /** While it holds too, the models and the history belong to these labels. */
  readonly labels: number;
}

const EDITED_ELSEWHERE: History = { before: "edits", past: [], future: [] };

/** In noise scales. A model's own inliers have a median residual of about one. */
const STALE_MEDIAN_RESIDUAL = 3;

const uncheckedSteps = z.array(z.unknown());
const uncheckedHistory = historySchema.extend({ past: uncheckedSteps, future: uncheckedSteps });

export function checksumsOf({ points, ids, labels, model }: PairDocument): Checksums {
  // Adding zero turns −0, which JSON cannot hold, into 0. A gap's NaN has many bit patterns.
  const coordinates = points.coordinates.map((value) =>
    Number.isNaN(value) ? Infinity : value + 0,
  );
  return {
    rows: checksumOf(coordinates, ids),
    labels: checksumOf(labels, new TextEncoder().encode(model)),
  };
}

export function withBookkeeping(
  plain: Omit<PairDocument, keyof RowIdentities>,
  stored: Record<string, unknown>,
  warn: Warn,
): Project {
  const read = <Name extends keyof typeof bookkeepingSchemas>(
    name: Name,
  ): z.infer<(typeof bookkeepingSchemas)[Name]> | undefined =>
    bookkeepingSchemas[name].safeParse(stored[name]).data as never;
  const [ids, nextId, origins] = [read("ids"), read("nextId"), read("origins")];
  const [confirmed, checksums] = [read("confirmed"), read("checksums")];
  const renumbered = (): PairDocument => ({ ...plain, ...identifyRows(plain, nextId) });
  if (!checksums) {
    const document = withModelsRefitted(renumbered(), isStale);
    return { document, history: hasMarks(document) ? EDITED_ELSEWHERE : UNKNOWN_HISTORY };
  }
  const given = {
    ids: ids && new Int32Array(ids),
    nextId,
    origins: origins && new Uint8Array(origins),
    confirmed: confirmed && new Uint8Array(confirmed).map((flag, row) => flag & plain.locked[row]),
  };
  const offPlane = soundOffPlane(plain, read("offPlane"));
  const document = identifiesRows(given, plain.points.count)
    ? { ...plain, ...given, offPlane }
    : null;
  const found = document && checksumsOf(document);
  if (!document || found?.rows !== checksums.rows) {
    return { document: withModelsRefitted(renumbered()), history: EDITED_ELSEWHERE };
  }
  if (found.labels !== checksums.labels) {
    const unconfirmed = { ...document, confirmed: new Uint8Array(plain.points.count) };
    return { document: withModelsRefitted(unconfirmed), history: EDITED_ELSEWHERE };
  }
  return { document, history: soundHistory(stored.history, document, warn) };
}

/** Without the rows that a script has labelled or locked. */
function soundOffPlane(
  { model, labels, locked }: Pick<PairDocument, "model" | "labels" | "locked">,
  stored: readonly number[] | null | undefined,
): Uint8Array | null {
  if (model !== "homography" || stored?.length !== labels.length) return null;
  return Uint8Array.from(stored, (flag, row) => (labels[row] > 0 || locked[row] ? 0 : flag));
}

function withModelsRefitted(
  document: PairDocument,
  needsIt: (document: PairDocument, structure: Structure) => boolean = () => true,
): PairDocument {
  const structures = document.structures.filter((structure) => needsIt(document, structure));
  return refit(
    document,
    structures.map(({ label }) => label),
  );
}

/** Without checksums, only the residuals tell whether a model is that of its rows. */
function isStale({ model, points, labels }: PairDocument, { label, fitted }: Structure): boolean {
  if (!fitted) return true;
  const own = selectRows(points, rowsLabelled(labels, label));
  return median(residualsTo(model, fitted.parameters, own)) > STALE_MEDIAN_RESIDUAL * fitted.scale;
}

/** The steps that can be reached from the present without crossing a damaged one. */
function soundHistory(stored: unknown, { points, model }: PairDocument, warn: Warn): History {
  const history = uncheckedHistory.safeParse(stored).data;
  if (!history) {
    if (stored !== undefined) warn("its history is damaged, so no step can be undone.");
    return EDITED_ELSEWHERE;
  }
  const models = modelsFor(points.dimension);
  const reachable = (steps: readonly unknown[], verb: string): Step[] => {
    const parsed = steps.map((step) => stepSchema.safeParse(step).data);
    const damaged = parsed.findLastIndex(
      (step) => !step || !models.includes(step.change.fields?.model ?? model),
    );
    if (damaged >= 0) {
      const lost = `${damaged + 1} of ${counted(steps.length, "step")}`;
      warn(`a step of its history is damaged, so ${lost} cannot be ${verb}. The labels are whole.`);
    }
    return parsed.slice(damaged + 1) as Step[];
  };
  const past = reachable(history.past, "undone");
  const before = past.length < history.past.length ? "edits" : history.before;
  return { before, past, future: reachable(history.future, "redone") };
}

function checksumOf(...arrays: ArrayBufferView[]): number {
  const parts = arrays.map((it) => crc32(new Uint8Array(it.buffer, it.byteOffset, it.byteLength)));
  return crc32(new Uint8Array(new Uint32Array(parts).buffer));
}
