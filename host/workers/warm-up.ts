/** Tasks on synthetic input, which load and compile the code of a thread before it is needed. */
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { pointSet } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import { sourceOf } from "../storage/files/disk.ts";
import type { Photo } from "../storage/pair.ts";
import { runHere } from "./tasks.ts";

/** Enough to get the hot loops compiled, and little enough to keep no real work waiting. */
const PHOTO_SIDE = 128;
const MATCH_COUNT = 100;

/** A rehearsal's photos: coloured squares of this side, in bands that move by these many pixels. */
const REHEARSAL = { width: 400, height: 300, square: 6, shifts: [3, 11, 20] };

/** Does a lane's kind of work once, on noise, so that its libraries are loaded when they are needed. */
export async function warmUp(lane: "files" | "matching" | "fitting"): Promise<void> {
  const random = new Random(0);
  if (lane === "fitting") {
    // Nearly equal coordinates in both views make one plane.
    const coordinates = Float64Array.from({ length: MATCH_COUNT * 4 }, () => random.next());
    const points = pointSet(
      coordinates.map((value, at) => (at % 4 < 2 ? value : coordinates[at - 2] + value / 100)),
      4,
    );
    await runHere("fit", { points, model: "homography", settings: DEFAULT_FIT_SETTINGS });
    return;
  }
  const { photoOfImage } = await import("../storage/photos/photo-file.ts");
  const pixels = Uint8Array.from({ length: PHOTO_SIDE ** 2 }, () => random.below(256));
  const photo = await photoOfImage("noise", {
    width: PHOTO_SIDE,
    height: PHOTO_SIDE,
    channels: 1,
    pixels,
  });
  if (lane === "matching")
    await runHere("detect", { photo, settings: DEFAULT_MATCH_SETTINGS, ignored: null });
}

/** One of two JPEGs that have enough matches, on three planes, for every stage to have real work. */
export async function drawRehearsalPhoto(view: 0 | 1): Promise<Photo> {
  const { encodeImage } = await import("../images/encode.ts");
  const { width, height, square, shifts } = REHEARSAL;
  const random = new Random(0);
  const colours = Uint8Array.from({ length: (3 * width * height) / square }, () =>
    random.below(256),
  );
  const pixels = new Uint8Array(3 * width * height).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    const shift = view * shifts[Math.floor((y * shifts.length) / height)];
    return colours[
      3 * (Math.floor(y / square) * width + Math.floor((x + shift) / square)) + (at % 3)
    ];
  });
  const bytes = await encodeImage({ width, height, channels: 3, pixels }, "jpeg");
  return runHere("describePhoto", { source: sourceOf({ name: `${view}.jpg`, bytes }) });
}
