/** Recognises a video. Only the window can decode one. */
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
export const VIDEO_EXTENSIONS =
  ".mp4 .m4v .mov .webm .mkv .avi .wmv .flv .3gp .mpg .mpeg .mts .m2ts .mxf .h264 .h265 .hevc".split(
    " ",
  );

export function isVideoName(name: string): boolean {
  return VIDEO_EXTENSIONS.some((extension) => name.toLowerCase().endsWith(extension));
}

/** The first 128 bytes of the file are enough. */
export function isVideo({ name, bytes }: NamedBytes): boolean {
  const head = headOf(bytes);
  return isVideoName(name) || SIGNATURES.some((signature) => signature.test(head));
}

/**
 * The line that makes a folder of a video's frames. It is for pasting into any shell, so a name that
 * double quotes do not make safe in all of them, or that ffmpeg would take for a protocol, stays out.
 */
export function framesCommand(path: string): string {
  const isSafe =
    /^([a-z]:)?[\p{L}\p{M}\p{N} _.,+=@#()/\\-]+$/iu.test(path) && !/^-|\\\\|\\$/.test(path);
  const file = /^[\w./][\w./-]*$/.test(path) ? path : isSafe ? `"${path}"` : "VIDEO";
  return `mkdir frames && ffmpeg -i ${file} -qscale:v 2 frames/%05d.jpg`;
}

export function checkNotVideo(file: NamedBytes): void {
  if (!isVideo(file)) return;
  throw new InputError(
    `${file.name} is a video. Open it alone in the window, or make frames for pairfit clip with: ` +
      framesCommand(file.name),
  );
}
