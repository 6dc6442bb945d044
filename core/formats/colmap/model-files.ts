/** Tells the files of a COLMAP reconstruction, any of which stands for all. */
import { latin1 } from "../bytes/binary.ts";
import type { Format, NamedBytes } from "../format.ts";

export const MODEL_FILE = /^(cameras|images|points3D|rigs|frames)\.(txt|bin)$/i;

/** COLMAP's own comment on the first line, and a first line of data for files that scripts wrote. */
const TEXT_PARTS: Record<string, readonly [comment: RegExp, data?: RegExp]> = {
  cameras: [/^# Camera list with one line/, /^\d+ [A-Z_]+( \S+){5}/],
  images: [/^# Image list with two lines/, /^\d+( [-+.\deE]+){7} \d+ .*[^-+.\deE ]/],
  points3d: [/^# 3D point list with one line/, /^\d+( \S+){3}( \d+){3} \S+( \d+ \d+)*( \d*)?$/],
  rigs: [/^# Rig calib list with one line/],
  frames: [/^# Frame list with one line/],
};

/** Enough for a few lines of comments and one of data. */
const HEAD_BYTES = 1024;

/** Null for any other file. */
export function modelPartOf({
  name,
  bytes,
}: NamedBytes): { part: string; isBinary: boolean } | null {
  const [, named, extension] = MODEL_FILE.exec(name.toLowerCase()) ?? [];
  if (extension === "bin") return { part: named, isBinary: true };
  const head = latin1(bytes.subarray(0, HEAD_BYTES)).replace(/^\xef\xbb\xbf/, "");
  const line = /^[ \t]*[^#\s].*/m.exec(head)?.[0].trim().replace(/\s+/g, " ") ?? "";
  const found = Object.entries(TEXT_PARTS).find(
    ([part, [comment, data]]) => comment.test(head) || (part === named && data?.test(line)),
  );
  return found ? { part: found[0], isBinary: false } : null;
}

export const colmapModel: Format = {
  name: "colmap-model",
  title: "COLMAP model",
  extensions: [],
  holds: () => [],
  recognises: (file) => modelPartOf(file) !== null,
  read: async (file, context) => (await import("./model.ts")).readModel(file, context),
};
