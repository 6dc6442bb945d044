import { expect, test } from "vitest";
import { detectFeatures } from "../../../core/matching/detect.ts";
import { DETECTOR_NAMES } from "../../../core/matching/settings.ts";
import { paint, settings, texture } from "./textures.ts";

test.each(DETECTOR_NAMES)("%s spends its budget outside an ignored area", async (detector) => {
  const photo = paint(texture(1));
  const leftHalf = { width: 2, height: 1, runs: [0, 1, 1] };
  const { count, positions } = await detectFeatures(
    photo,
    { width: 960, height: 720 },
    settings({ detector, maxFeatures: 60 }),
    leftHalf,
  );
  // ORB counts its own keypoints, before those whose patches reach the area are dropped.
  expect(count).toBeGreaterThan(detector === "orb" ? 35 : 59);
  expect(Math.min(...positions.filter((_, at) => at % 2 === 0))).toBeGreaterThan(480);
});
