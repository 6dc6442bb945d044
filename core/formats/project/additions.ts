/** Reads what version 2 added, and believes as much of it as the fields of version 1 still bear out. */
import type * as z from "zod";
import type { PairDocument } from "../../project/document.ts";
import { type History, type Project, UNKNOWN_HISTORY } from "../../project/history.ts";
import { identifiesRows, identifyRows, type RowIdentities } from "../../project/identify-rows.ts";
import { hasMarks } from "../../project/retrospect.ts";
import { modelsFor } from "../../geometry/model-name.ts";
import { checksumsOf } from "./checksums.ts";
import { additionSchemas } from "./schema.ts";

type Additions = {
  [Name in keyof typeof additionSchemas]?: z.infer<(typeof additionSchemas)[Name]>;
};

const EDITED_ELSEWHERE: History = { before: "edits", past: [], future: [] };

export function withAdditions(
  plain: Omit<PairDocument, keyof RowIdentities>,
  stored: Record<string, unknown>,
): Project {
  const { ids, nextId, origins, confirmed, checksums, history } = soundAdditions(stored);
  const renumbered = (): PairDocument => ({ ...plain, ...identifyRows(plain, nextId) });
  if (!checksums) {
    const document = renumbered();
    return { document, history: hasMarks(document) ? EDITED_ELSEWHERE : UNKNOWN_HISTORY };
  }
  const given = {
    ids: ids && new Int32Array(ids),
    nextId,
    origins: origins && new Uint8Array(origins),
    confirmed: confirmed && new Uint8Array(confirmed).map((flag, row) => flag & plain.locked[row]),
  };
  const document = identifiesRows(given, plain.points.count) ? { ...plain, ...given } : null;
  const found = document && checksumsOf(document);
  if (!document || found?.rows !== checksums.rows) {
    return { document: renumbered(), history: EDITED_ELSEWHERE };
  }
  if (found.labels !== checksums.labels) {
    const unconfirmed = { ...document, confirmed: new Uint8Array(plain.points.count) };
    return { document: unconfirmed, history: EDITED_ELSEWHERE };
  }
  return { document, history: history && suits(history, document) ? history : EDITED_ELSEWHERE };
}

function soundAdditions(stored: Record<string, unknown>): Additions {
  return Object.fromEntries(
    Object.entries(additionSchemas).map(([name, schema]) => [
      name,
      schema.safeParse(stored[name]).data,
    ]),
  );
}

function suits({ past, future }: History, { points, model }: PairDocument): boolean {
  const models = modelsFor(points.dimension);
  return [...past, ...future].every(({ change }) => models.includes(change.fields?.model ?? model));
}
