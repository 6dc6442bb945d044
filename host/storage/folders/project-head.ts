/**
 * What a list of pairs needs to know of a project. Pairfit writes these fields before the rows, so
 * the first few kilobytes of a file usually hold them all.
 */
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import * as z from "zod";
import { REVIEW_STATUSES, type ReviewStatus } from "../../../core/project/document.ts";
import { type Style, stylesOf } from "../../../core/project/project-structures.ts";
import { decodeText } from "../../../core/formats/bytes/text.ts";
import { readNamedBytes } from "../files/disk.ts";
import { literalPath } from "../photos/photo-paths.ts";

export interface ProjectHead {
  readonly status: ReviewStatus;
  readonly styles: readonly Style[];
  readonly photoPaths: readonly string[];
}

/** Enough for the settings and about 20 structures. */
const HEAD_BYTES = 16_384;

const headSchema = z.object({
  status: z.enum(REVIEW_STATUSES),
  labelSource: z.string(),
  photos: z.array(z.object({ path: z.string().nullable() }).nullable()),
  structures: z.array(
    z.object({
      label: z.int(),
      name: z.string().nullable(),
      colour: z
        .string()
        .regex(/^#[0-9a-fA-F]{6}$/)
        .nullable(),
    }),
  ),
  locked: z.array(z.unknown()).optional(),
});

type Fields = z.infer<typeof headSchema>;

/** A project that cannot be read counts as new. It says what is wrong with it when it is opened. */
export async function readProjectHead(path: string): Promise<ProjectHead> {
  const fields = await readFields(path).catch(() => null);
  if (!fields) return { status: "new", styles: [], photoPaths: [] };
  const written = fields.photos.flatMap((photo) => photo?.path ?? []);
  return {
    status: showsLabels(fields) ? fields.status : "new",
    styles: stylesOf(fields.structures),
    photoPaths: await Promise.all(written.map((one) => literalPath(dirname(path), one))),
  };
}

/** `hasLabels`, of the fields that were read. */
function showsLabels({ labelSource, structures, locked }: Fields): boolean {
  return labelSource !== "none" || structures.length > 0 || !!locked?.includes(1);
}

async function readFields(path: string): Promise<Fields> {
  const head = await nextTurn(path)
    .then(readBeforeRows)
    .catch(() => null);
  if (head && (head.status === "new" || showsLabels(head))) return head;
  // A script put the fields in another order, or there are many structures, or the locks decide.
  return headSchema.parse(JSON.parse(decodeText((await readNamedBytes(path)).bytes).text));
}

/**
 * Throws unless the text before `points` is whole JSON fields, with all that are needed. For so small
 * a read, the asynchronous calls take several times as long; each file gets its own turn instead.
 */
function readBeforeRows(path: string): Fields | null {
  const file = openSync(path, "r");
  const textAt = (position: number, length: number): string => {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.toString("utf8", 0, readSync(file, buffer, 0, length, position));
  };
  try {
    const [fields] = textAt(0, HEAD_BYTES).split(/,\s*"points"\s*:/, 1);
    const head = headSchema.parse(JSON.parse(`${fields}}`));
    // A file that is cut off must not count as done.
    const isCutOff =
      head.status === "reviewed" && !textAt(fstatSync(file).size - 2, 2).includes("}");
    return isCutOff ? null : head;
  } finally {
    closeSync(file);
  }
}
