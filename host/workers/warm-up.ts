import { DEFAULT_MATCH_SETTINGS } from "../../core/features/settings.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { pointSet } from "../../core/points.ts";
import { Random } from "../../core/random.ts";
import { runHere } from "./tasks.ts";

/** Enough to get the hot loops compiled, and little enough to keep no real work waiting. */
const PHOTO_SIDE = 128;
const MATCH_COUNT = 100;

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
  const { photoOfImage } = await import("../photos/photo-file.ts");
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
