import { describe, expect, it } from "vitest";
import { refit } from "../../../core/project/refit.ts";
import { fit } from "../../../core/index.ts";
import { bodiesInDepth, cloudOf } from "../../../core/motion/triangulate.ts";
import { recoverMotion } from "../../../core/motion/recover-motion.ts";
import { degreesApart, degreesBetween, dot } from "../../../core/geometry/rotation.ts";
import { motionOf, thinScene, whyNoMotion } from "../../../core/motion/scene.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { cameraMove } from "../../generators/everyday/layout.ts";
import { fixedWithTwoMovers } from "../../generators/everyday/moving-layouts.ts";
import { DEGREE } from "../../generators/space.ts";
import {
  corner,
  facade,
  oneWall,
  posedScene,
  poseError,
  turnOnTheSpot,
  twoBoxes,
  walk,
} from "../../support/posed-scenes.ts";

const REAL_LENS = { distortion: 0.02, offCentre: 8 };
const SEEDS = [0, 1];

function solved(arrange, model, seed = 0, flaws: object = REAL_LENS) {
  const scene = posedScene(arrange, model, seed, flaws);
  const document = { ...scene.document, focal: [scene.focal, scene.focal] as const };
  const found = recoverMotion(document);
  return { ...scene, document, found, motions: found.motions.map(({ motion }) => motion) };
}

const moving =
  (...move: Parameters<typeof cameraMove>) =>
  (random) => ({ ...walk(random), camera: cameraMove(...move) });

describe("with a focal length", () => {
  it.each(SEEDS)(
    "a walk's pose is found through a lens that bends and is off centre (%i)",
    (seed) => {
      const { motions, truths, found } = solved(walk, "fundamental", seed);
      expect(poseError(motions[0], truths[0])).toBeLessThan(0.5);
      expect([motions[0].alternative, found.caveats]).toEqual([undefined, []]);
    },
  );

  it("exact matches give the exact pose", () => {
    const { motions, truths } = solved(
      (random) => ({ ...walk(random), noise: 0 }),
      "fundamental",
      0,
      {},
    );
    expect(poseError(motions[0], truths[0])).toBeLessThan(1e-3);
  });

  it("windows that were matched a bay off, and labelled as inliers, do not pull the pose", () => {
    const { document, truths } = solved(
      (random) => ({ ...facade(random), outlierShare: 0 }),
      "fundamental",
    );
    const labels = document.labels.map(() => 1);
    const [{ motion }] = recoverMotion(refit({ ...document, labels }, [1])).motions;
    expect(poseError(motion, truths[0])).toBeLessThan(0.8);
  });

  it.each([
    [moving([2, 0, 0], -21 * DEGREE), "The camera rotated 21° left, moved right."],
    [moving([0, -1, 2], 0, 6 * DEGREE), "The camera rotated 6.0° up, moved forward and up."],
    [moving([-1, 0, -1.5]), "The camera did not rotate, moved back and left."],
  ])("the words say what the camera did (%#)", (arrange, words) => {
    expect(solved(arrange, "fundamental", 0, {}).motions[0].words).toBe(words);
  });

  it.each(SEEDS)("each of several objects has its own pose (%i)", (seed) => {
    const { motions, truths, found } = solved(twoBoxes, "fundamental", seed);
    for (const [k, motion] of motions.entries())
      expect(poseError(motion, truths[k])).toBeLessThan(1.5);
    expect(motions.map(({ words }) => words)).toEqual([
      expect.stringMatching(/^The camera rotated 4\.\d° left, moved right/),
      expect.stringMatching(/it rotated [\d.]+° right.*, moved .*up/),
      expect.stringMatching(/it rotated [\d.]+° left.*, moved .*up/),
    ]);
    expect(bodiesInDepth(found)).toEqual([[1], [2], [3]]);
  });

  it.each(["fundamental", "homography"])(
    "a camera that only rotated has no direction (%s)",
    (model) => {
      const { motions, truths, found, document } = solved(turnOnTheSpot, model);
      expect(motions[0]).toMatchObject({
        direction: null,
        words: expect.stringContaining("only rotated"),
      });
      expect(degreesApart(motions[0].rotation, truths[0].rotation)).toBeLessThan(0.1);
      expect(cloudOf(document, found).rows).toHaveLength(0);
    },
  );

  it("a background before a tripod did not move, and a mover without parallax has no pose", () => {
    const { found, motions, document } = solved(fixedWithTwoMovers, "fundamental");
    expect([found.background, motions[0]]).toMatchObject([1, { degrees: 0, direction: null }]);
    const flat = document.structures.slice(1).filter(({ fitted }) => fitted!.degeneracy);
    expect(flat).not.toEqual([]);
    for (const { label } of flat) {
      expect(motionOf(found, label)).toBeUndefined();
      expect(whyNoMotion(found, label)).toContain("neither F nor a pose");
    }
  });

  it.each(SEEDS)("planes share a pose, and have their normals and angles (%i)", (seed) => {
    const { motions, truths, found } = solved(corner, "homography", seed);
    expect(bodiesInDepth(found)).toEqual([[1, 2, 3]]);
    for (const [k, motion] of motions.entries()) {
      expect(poseError(motion, truths[k])).toBeLessThan(1.2);
      expect(degreesBetween(motion.normal!, truths[k].normal)).toBeLessThan(1.2);
    }
    expect(found.planeAngles).toHaveLength(3);
    for (const { labels, degrees } of found.planeAngles) {
      const [a, b] = labels.map((label) => truths[label - 1].normal);
      expect(Math.abs(degrees - degreesBetween(a, b))).toBeLessThan(1.5);
    }
  });

  it("a plane that moved by itself is not given the others' pose", () => {
    const { found, motions, truths } = solved((random) => {
      const layout = corner(random);
      const motion = { pivot: [0, 0, 8], axis: [1, 0, 0], angle: 0.1, shift: [0, -0.6, 0] };
      return { ...layout, things: layout.things.with(1, { ...layout.things[1], motion }) };
    }, "homography");
    expect(bodiesInDepth(found)).toEqual([[1, 3], [2]]);
    expect(poseError(motions[1], truths[1])).toBeLessThan(2);
  });

  it("a plane's second solution is given, unless the matches or another plane refute it", () => {
    expect(solved(oneWall, "homography").motions[0].alternative).toBeUndefined();

    const ahead = (random) => oneWall(random, 2.5);
    const {
      motions: [alone],
      truths,
    } = solved(ahead, "homography");
    const errors = [alone, alone.alternative].map((reading) => poseError(reading, truths[0]));
    expect(Math.min(...errors)).toBeLessThan(1);
    expect(Math.max(...errors)).toBeLessThan(90);
    expect(alone.uncertainty).toBeGreaterThan(Math.max(...errors) - 1);

    const [settled] = solved((random) => {
      const layout = ahead(random);
      return {
        ...layout,
        things: [...layout.things, { ...corner(random).things[2], matches: 40 }],
      };
    }, "homography").motions;
    expect(settled.alternative).toBeUndefined();
    expect(poseError(settled, truths[0])).toBeLessThan(1);
  });

  it("the cloud of a plane is flat, and lies ahead", () => {
    const { document, found, truths } = solved(corner, "homography", 0, {});
    const { rows, positions } = cloudOf(document, found);
    const offsets = Array.from(rows)
      .flatMap((row, i) =>
        document.labels[row] === 1
          ? -dot(truths[0].normal, [...positions.subarray(3 * i, 3 * i + 3)])
          : [],
      )
      .sort((a, b) => a - b);
    expect(offsets).toHaveLength(300);
    expect(offsets[285] / offsets[15]).toBeGreaterThan(1);
    expect(offsets[285] / offsets[15]).toBeLessThan(1.03);
  });

  it("the window's sample of a large scene gives the same answer, also without photos", () => {
    const large = (random) => {
      const layout = walk(random);
      return { ...layout, things: [{ ...layout.things[0], matches: 2000 }] };
    };
    const document = { ...solved(large, "fundamental").document, photos: [null, null] as const };
    expect(thinScene(document).points.count).toBeLessThan(1600);
    expect(recoverMotion(thinScene(document))).toEqual(recoverMotion(document));
  });

  it("too few matches, or matches in one spot or on one line, give no motion", () => {
    const { document } = solved(walk, "fundamental");
    for (const model of ["homography", "fundamental"] as const) {
      for (const [count, step] of [
        [7, 9],
        [30, 0],
        [30, 9],
      ]) {
        const points = pointsFromRows(
          Array.from({ length: count }, (_, i) => [step * i, 5, step * i + 3, 9]),
          4,
        );
        const few = refit(
          { ...document, model, points, labels: new Int32Array(count).fill(1) },
          [1],
        );
        expect(recoverMotion(few).motions).toEqual([]);
        expect(recoverMotion({ ...few, focal: null }).calibration).toBeNull();
      }
    }
  });

  it("the library gives it too", () => {
    const { document, focal, truths } = posedScene(walk, "fundamental", 1);
    const rows = pointsToRows(document.points).slice(0, 150);
    const report = fit(rows, { model: "fundamental", focal, principalPoint: [749.5, 499.5] });
    expect(poseError(report.structures[0].motion, truths[0])).toBeLessThan(1);
    expect(() => fit(rows, { focal: -1 })).toThrow(/focal/);
  });
});

describe("without one", () => {
  it.each([
    ["a walk that tilts", moving([4, 0, 0], -15 * DEGREE, 8 * DEGREE), "fundamental"],
    ["a turn", turnOnTheSpot, "homography"],
    [
      "planes",
      (random) => ({
        ...corner(random),
        camera: cameraMove([2, 0, 0], -15 * DEGREE, 8 * DEGREE),
      }),
      "homography",
    ],
  ])("it is estimated from %s", (_, arrange, model) => {
    const { document, focal } = posedScene(arrange, model, 0, REAL_LENS);
    const { calibration, motions } = recoverMotion(document);
    expect(calibration?.source).toBe("estimated");
    expect(Math.abs(calibration!.cameras[0].focal / focal - 1)).toBeLessThan(0.04);
    expect(motions).not.toEqual([]);
  });

  it("both are estimated from a rotation with a zoom", () => {
    const zooming = (random) => ({ ...turnOnTheSpot(random), zoom: 1.2 });
    const { document, focal } = posedScene(zooming, "homography", 0, REAL_LENS);
    const factors = recoverMotion(document).calibration?.cameras.map((it) => it.focal / focal);
    expect(factors).toEqual([expect.closeTo(1, 1.4), expect.closeTo(1.2, 1.4)]);
  });

  it.each([
    ["a slide", moving([1.5, 0.1, 0.4]), "fundamental"],
    [
      "a circle round the subject",
      moving([15 * Math.sin(0.3), 0, 15 - 15 * Math.cos(0.3)], -0.3),
      "fundamental",
    ],
    ["one plane", oneWall, "homography"],
    ["one plane, as an object", oneWall, "fundamental"],
  ])("none is estimated from %s", (_, arrange, model) => {
    const found = recoverMotion(posedScene(arrange, model, 0, REAL_LENS).document);
    expect(found).toMatchObject({
      calibration: null,
      motions: [],
      missing: expect.stringContaining("determine"),
    });
  });
});
