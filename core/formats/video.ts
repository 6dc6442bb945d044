/** Recognises a video, which users bring in place of its frames. */
import { InputError } from "../input-error.ts";
import { headOf } from "./bytes/binary.ts";
import type { NamedBytes } from "./format.ts";

const SIGNATURES = [
  // MP4, QuickTime and 3GP. HEIC, AVIF and Canon's raw photos use the same container.
  /^.{4}ftyp(?!he[iv].|m[is]f1|avi[fs]|crx )/s,
  /^\0{3}.(wide|moov|mdat)/s,
  // Matroska and WebM; AVI; WMV; FLV.
  /^(.E\xdf\xa3|RIFF.{4}AVI |0&\xb2u\x8ef\xcf|FLV.\W\0{3})/s,
];

/** MPEG streams, as camcorders write them, have no signature to speak of. */
const EXTENSION = /\.(mpe?g|m2?ts|mxf|h26[45]|hevc)$/i;

/** The first 128 bytes of the file are enough. */
export function checkNotVideo({ name, bytes }: NamedBytes): void {
  const head = headOf(bytes);
  if (!EXTENSION.test(name) && !SIGNATURES.some((signature) => signature.test(head))) return;
  // The line is for pasting into any shell, so it holds no name that would need quotes.
  const file = /^\w[\w.-]*$/.test(name) ? name : "VIDEO";
  throw new InputError(
    `${name} is a video, and Pairfit reads photos. Give two of its frames, ` +
      `which this writes: ffmpeg -i ${file} -qscale:v 2 frame%05d.jpg`,
  );
}
