import { expect, test } from "vitest";
import {
  checkKeypointCount,
  assessMatches,
  isStationary,
  pixelsAgree,
  unmatchedPairError,
  unmovedPairError,
} from "../../../core/matching/diagnose.ts";
import { matchFeatures } from "../../../core/matching/match.ts";
import { workingImageOf } from "../../../core/matching/working-image.ts";
import type { Image } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { Random } from "../../../core/random.ts";
import { decodePhoto } from "../../../host/images/decode.ts";
import { encodeImage } from "../../../host/images/encode.ts";
import { detect, paint, settings, texture, turn, warped } from "./textures.ts";

const wall = texture(1);
const elsewhere = texture(2);
const photo = paint(wall);

async function verdict(other: Image, changes = {}) {
  const features = [await detect(photo), await detect(other)] as const;
  try {
    checkKeypointCount("b.jpg", features[1]);
    const names = ["a.jpg", "b.jpg"] as const;
    const matches = matchFeatures(...features, settings(changes));
    const images = [photo, other].map((image) => workingImageOf(image, image));
    if (isStationary(features, matches) && pixelsAgree(images)) throw unmovedPairError(names);
    if (assessMatches(features, matches) === "none")
      throw unmatchedPairError(names, matches, false);
    return "fine";
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

test("a blank photo is named, even with a sensor's noise", async () => {
  const random = new Random(0);
  expect(await verdict(paint(() => 30 + 1.5 * random.normal()))).toMatch(/^b.jpg has no detail/);
});

test.each([
  [320, /^a.jpg and b.jpg are the same photo/],
  [200, /^fine$/],
])("a photo is saved again as a JPEG %d wide: %s", async (longestSide, expected) => {
  const file = { name: "b.jpg", bytes: await encodeImage(photo, "jpeg") };
  const { image } = await decodePhoto(file, { longestSide });
  expect(await verdict(image)).toMatch(expected);
});

test("a photo is still the same when darker and noisier", async () => {
  const random = new Random(0);
  const darker = paint((x, y) => 0.7 * wall(x, y) + 2 * random.normal());
  expect(await verdict(darker)).toMatch(/are the same photo/);
});

test("unrelated photos are told apart however many matches they have", async () => {
  const other = paint(elsewhere);
  expect(await verdict(other, { ratio: 1, mutual: false })).toMatch(
    /not seem to show the same scene/,
  );
  expect(await verdict(other, { ratio: 0.6 })).toMatch(/have no matches, too few to fit/);
});

test.each([
  ["another view", warped(wall, turn(30, 1.3))],
  ["a shift of two pixels", (x, y) => wall(x + 2, y)],
  [
    "one small object moved before a fixed camera",
    (x, y) => wall(Math.hypot(x - 90, y - 90) < 35 ? x + 25 : x, y),
  ],
  [
    "a plain speck, too small for a match",
    (x, y) => (Math.hypot(x - 90, y - 90) < 3 ? 0 : wall(x, y)),
  ],
  ["another scene under the same time stamp", (x, y) => (y > 190 ? wall : elsewhere)(x, y)],
  ["a small overlap", (x, y) => wall(x + 265, y + 185)],
])("%s is fine", async (_name, shade) => {
  expect(await verdict(paint(shade))).toBe("fine");
});
