/**
 * What a batch made each result from, and what it wrote, so that a later run can tell a stale file
 * from a current one, and its own files from those that somebody changed. Each pair has a record of
 * its own, so shards share no file. Without one, a batch goes by the files' contents.
 */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import * as z from "zod";
import { writing } from "./files/disk.ts";

const RECORD_FOLDER = ".pairfit-batch";

/** A SHA-256. */
const digest = z.string();

const exportRecord = z.object({
  /** Of the project that it shows. */
  project: digest,
  options: z.object({
    views: z
      .array(z.literal([0, 1]))
      .readonly()
      .optional(),
    outliers: z.boolean().optional(),
    withPhotos: z.boolean().optional(),
  }),
  /** By their paths from the output folder. */
  files: z.record(z.string(), digest),
});

const batchRecord = z.object({
  /** The paths of the input's files, from the output folder. */
  files: z.array(z.string()).min(1),
  /** Of their contents and the reading options. */
  input: digest,
  /** Null if the result was made with other settings than any run has recorded. */
  settings: digest.nullable(),
  /** Of the project as the batch wrote it. Null if it holds work that is not the input's. */
  project: digest.nullable(),
  /** By format. */
  exports: z.record(z.string(), exportRecord),
});

export type ExportRecord = z.infer<typeof exportRecord>;
export type BatchRecord = z.infer<typeof batchRecord>;

/** Null if there is none, or only part of one. */
export function readRecord(output: string, title: string): Promise<BatchRecord | null> {
  return readFile(recordPath(output, title), "utf8")
    .then((text) => batchRecord.parse(JSON.parse(text)))
    .catch(() => null);
}

export function writeRecord(output: string, title: string, record: BatchRecord): Promise<void> {
  const path = recordPath(output, title);
  return writing(path, async () => {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, JSON.stringify(record));
  });
}

function recordPath(output: string, title: string): string {
  return join(output, RECORD_FOLDER, `${title}.json`);
}
