/** Decodes a video in the page, where WebCodecs is. This file and its library are loaded on demand. */
import {
  ALL_FORMATS,
  BlobSource,
  CanvasSink,
  CustomSource,
  EncodedPacketSink,
  Input,
  type InputVideoTrack,
} from "mediabunny";
import { framesCommand } from "../../core/formats/video.ts";
import type { Size } from "../../core/image.ts";
import { InputError } from "../../core/input-error.ts";
import type { ChosenFile } from "../../host/server/contract.ts";
import { readVideo } from "./client.ts";

/** As ffmpeg's `-qscale:v 2`: the video's own artefacts are larger. */
const JPEG_QUALITY = 0.95;

export interface Video extends Size {
  /** Of each frame, in seconds, rising. */
  readonly times: readonly number[];
  /** A small picture of a frame. */
  preview(frame: number, width: number): Promise<CanvasImageSource | null>;
  /** JPEGs of these rising frames, upright and with square pixels. */
  frames(frames: readonly number[]): AsyncGenerator<Blob>;
  close(): void;
}

/** `local` is the file itself, if the browser has it. */
export async function openVideo(
  file: ChosenFile,
  local: File | undefined,
  signal: AbortSignal,
): Promise<Video> {
  const source = local
    ? new BlobSource(local)
    : new CustomSource({
        getSize: async () => (await readVideo(file.id, 0, 0)).size,
        read: async (start, end) => (await readVideo(file.id, start, end)).bytes,
        prefetchProfile: "network",
      });
  const input = new Input({ source, formats: ALL_FORMATS });
  const refusal = (problem: string, cause?: unknown): InputError =>
    cause instanceof InputError
      ? cause
      : new InputError(
          `${file.name} ${problem}. Make its frames, and open their folder: ${framesCommand(file.name)}`,
          { cause },
        );
  try {
    const track = await input.getPrimaryVideoTrack();
    if (!track) throw refusal("has no video track that this window can read");
    if (!(await track.canDecode())) {
      const codec = (await track.getCodec())?.toUpperCase();
      throw refusal(`has a codec${codec ? `, ${codec},` : ""} that this window cannot decode`);
    }
    const times = await timesOf(track, signal);
    if (times.length < 2)
      throw new InputError(`${file.name} has too few frames: a clip needs at least 2.`);
    return {
      times,
      width: await track.getDisplayWidth(),
      height: await track.getDisplayHeight(),
      preview: async (frame, width) =>
        (await new CanvasSink(track, { width }).getCanvas(times[frame]))?.canvas ?? null,
      async *frames(frames) {
        const canvases = new CanvasSink(track, { poolSize: 1 }).canvasesAtTimestamps(
          frames.map((at) => times[at]),
        );
        try {
          for (const frame of frames) {
            const decoded = await canvases.next().catch(() => null);
            if (!decoded?.value)
              throw refusal(`cannot be decoded at frame ${frame + 1}, or soon after it`);
            yield await jpegOf(decoded.value.canvas);
          }
        } finally {
          await canvases.return();
        }
      },
      close: () => input.dispose(),
    };
  } catch (error) {
    input.dispose();
    throw refusal("is damaged, or of a kind that this window cannot read", error);
  }
}

/** Packets come in the order of decoding. Those before time 0 were trimmed off. */
async function timesOf(track: InputVideoTrack, signal: AbortSignal): Promise<number[]> {
  const times = new Set<number>();
  const packets = new EncodedPacketSink(track).packets(undefined, undefined, {
    metadataOnly: true,
  });
  for await (const { timestamp } of packets) {
    signal.throwIfAborted();
    if (timestamp >= 0) times.add(timestamp);
  }
  return [...times].sort((a, b) => a - b);
}

/** A canvas of the page would encode only while the page is idle. */
function jpegOf(frame: HTMLCanvasElement | OffscreenCanvas): Promise<Blob> {
  const canvas = new OffscreenCanvas(frame.width, frame.height);
  canvas.getContext("2d")?.drawImage(frame, 0, 0);
  return canvas.convertToBlob({ type: "image/jpeg", quality: JPEG_QUALITY });
}
