/** Cameras that are not what was stated, and the choice of the background. */
import { describe, expect, it } from "vitest";
import { backgroundObject } from "../../../core/motion/background.ts";
import { recoverMotion } from "../../../core/motion/recover-motion.ts";
import { degreesApart } from "../../../core/geometry/rotation.ts";
import { motionOf } from "../../../core/motion/scene.ts";
import { toReport } from "../../../core/pipeline/report.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { readTypedFocal } from "../../../core/project/camera-edits.ts";
import { blankDocument } from "../../../core/project/document.ts";
import { refit } from "../../../core/project/refit.ts";
import { planPly } from "../../../core/formats/ply/write.ts";
import { Random } from "../../../core/random.ts";
import { cameraMove } from "../../generators/everyday/layout.ts";
import { DEGREE } from "../../generators/space.ts";
import {
  corner,
  FAULTY_CAMERAS,
  faultyScene,
  oneWall,
  posedScene,
  poseError,
  tiltedWalk,
  turnOnTheSpot,
  walk,
} from "../../support/posed-scenes.ts";

const TIMING = { matchMs: 0, fitMs: 0 };

/** The document with more rows, as one more structure. */
function withStructure(document, rows: number[][]) {
  const points = pointsFromRows([...pointsToRows(document.points), ...rows], 4);
  const label = Math.max(...document.labels) + 1;
  const labels = Int32Array.from([...document.labels, ...rows.map(() => label)]);
  const { photos, focal } = document;
  return refit({ ...blankDocument(points, document.model), photos, focal, labels }, labels);
}

describe("a camera that is not as stated", () => {
  it.each([
    ["twice the focal length", "estimated", "another focal length", 1],
    ["millimetres", "estimated", "not in millimetres", 1],
    ["matches of resized photos", "estimated", "photos of another size", 1],
    ["a fisheye", "given", "a fisheye lens", 1],
    ["an action camera", "given", "a fisheye lens", 1],
    ["strong distortion", "given", /distortion|fisheye/, 1],
    ["a rolling shutter", "given", "a rolling shutter", 2],
  ] as const)("is corrected, and says so: %s", (fault, source, cause, limit) => {
    const { document, truths } = faultyScene(tiltedWalk, "fundamental", 0, FAULTY_CAMERAS[fault]);
    const found = recoverMotion(document);
    const motion = motionOf(found, 1)!;
    expect(found.calibration?.source).toBe(source);
    expect(found.caveats).toEqual([expect.stringMatching(cause)]);
    expect(poseError(motion, truths[0])).toBeLessThan(Math.min(limit, motion.uncertainty));
  });

  it.each(["wide pixels", "a zoom", "a crop"] as const)(
    "has a pose within its uncertainty, or none: %s",
    (fault) => {
      const { document, truths } = faultyScene(tiltedWalk, "fundamental", 0, FAULTY_CAMERAS[fault]);
      const [{ motion, motionMissing }] = toReport(
        document,
        TIMING,
        recoverMotion(document),
      ).structures;
      if (motion) expect(poseError(motion, truths[0])).toBeLessThan(motion.uncertainty);
      else expect(motionMissing).toMatch(/focal length/);
    },
  );

  it.each([
    ["a fisheye", "homography"],
    ["a fisheye", "fundamental"],
    ["twice the focal length", "homography"],
  ] as const)("does not make a rotation a move: %s, %s", (fault, model) => {
    const { document, truths } = faultyScene(turnOnTheSpot, model, 0, FAULTY_CAMERAS[fault]);
    const motion = motionOf(recoverMotion(document), 1)!;
    expect(motion.direction).toBeNull();
    expect(degreesApart(motion.rotation, truths[0].rotation)).toBeLessThan(0.3);
  });

  it("is found beside a tenth of wrong inliers", () => {
    const tenth = (random) => ({ ...tiltedWalk(random), outlierShare: 0.1 });
    const { document, truths } = faultyScene(tenth, "fundamental", 1, FAULTY_CAMERAS["a fisheye"]);
    const found = recoverMotion(refit({ ...document, labels: document.labels.map(() => 1) }, [1]));
    expect(poseError(motionOf(found, 1), truths[0])).toBeLessThan(1);
  });

  it("gives the reason in the report and the exports, where no better camera is determined", () => {
    const { document } = faultyScene(oneWall, "homography", 0, FAULTY_CAMERAS.millimetres);
    const { structures, camera, cameraMissing } = toReport(
      document,
      TIMING,
      recoverMotion(document),
    );
    expect([structures[0].motion, camera]).toEqual([undefined, undefined]);
    for (const reason of [structures[0].motionMissing, cameraMissing, planPly(document)])
      expect(reason).toContain("not in millimetres");
  });
});

it("a recorded pixel aspect gives the pose where the matches alone could not", () => {
  const sliding = (random) => ({ ...walk(random), camera: cameraMove([2, -1, 1.5]) });
  const { document, truths } = faultyScene(
    sliding,
    "fundamental",
    0,
    FAULTY_CAMERAS["wide pixels"],
  );
  const photo = { ...document.photos[0]!, pixelAspect: 64 / 45 };
  const found = recoverMotion({ ...document, photos: [photo, photo] });
  expect(found.caveats).toEqual([]);
  expect(poseError(motionOf(found, 1), truths[0])).toBeLessThan(1);
});

describe("the background", () => {
  const random = new Random(0);
  const still = (count: number, [x, y, width, height]: number[]) =>
    Array.from({ length: count }, () => {
      const point = [x + random.between(0, width), y + random.between(0, height)];
      return [...point, ...point.map((value) => value + 0.1 * random.normal())];
    });

  it.each([
    [
      "a stamp and a logo in opposite corners",
      [...still(60, [10, 10, 300, 40]), ...still(60, [1200, 940, 290, 50])],
    ],
    ["a bonnet with more matches than the scene", still(1600, [0, 850, 1499, 149])],
  ])("is not %s, also without a focal length", (_, overlay) => {
    const scene = posedScene(
      (it) => ({ ...walk(it), camera: cameraMove([1, 0, 1], 5 * DEGREE) }),
      "fundamental",
      0,
    );
    const document = withStructure(scene.document, overlay);
    const flags = toReport(document, TIMING).structures.map(({ background }) => background);
    expect(flags).toEqual([true, false]);
    expect(
      backgroundObject({ ...document, structures: document.structures.slice(1) }),
    ).toBeUndefined();
    const { motions } = recoverMotion({ ...document, focal: [scene.focal, scene.focal] });
    expect(motions.map(({ motion }) => motion.words)).toEqual([
      expect.stringMatching(/^The camera rotated 5\.\d° right/),
      "It did not move relative to the camera.",
    ]);
  });

  it("is not a plane of a few scattered mismatches", () => {
    const { document, focal, truths } = posedScene(corner, "homography", 0);
    const scattered = still(20, [0, 0, 1499, 999]).map(([x, y]) => [x, y, 1400 - 0.8 * y, 0.6 * x]);
    const found = recoverMotion({ ...withStructure(document, scattered), focal: [focal, focal] });
    expect(found.background).toBe(1);
    expect(poseError(motionOf(found, 1), truths[0])).toBeLessThan(1);
    expect(motionOf(found, 4)?.words ?? "").not.toContain("The camera");
  });
});

it.each([
  ["1379,74", [1379.74, 1379.74]],
  ["1379.74 px", [1379.74, 1379.74]],
  ["620,5", [620.5, 620.5]],
  ["1,380", [1380, 1380]],
  ["1.380", [1380, 1380]],
  ["1 380", [1380, 1380]],
  ["1.379,74", [1379.74, 1379.74]],
  ["1,379.74", [1379.74, 1379.74]],
  ["1400,1650", [1400, 1650]],
  ["700, 850", [700, 850]],
  ["700 850", [700, 850]],
  ["1379,74; 1382,08", [1379.74, 1382.08]],
  ["1,380, 1,650", [1380, 1650]],
  ["700,850", expect.stringContaining("Type 700.85 for one, or 700, 850 for two")],
  ["35 mm", expect.stringContaining("a number of pixels")],
  ["-5", expect.stringContaining("a number of pixels")],
])("the focal field reads %s", (text, focal) => {
  expect(readTypedFocal(text)).toEqual(focal);
});
