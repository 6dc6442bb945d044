import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FORMATS } from "../../../core/formats/formats.ts";
import { parseProject, serialiseProject } from "../../../core/formats/project/project-file.ts";
import { pixelsOf, relabelRuns, runsOf } from "../../../core/geometry/label-runs.ts";
import { areaOf, cellsOf, paintArea } from "../../../core/geometry/painting.ts";
import { pointOf } from "../../../core/geometry/views.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { completeStroke } from "../../../core/masks/correcting/complete-stroke.ts";
import { correctedMask } from "../../../core/masks/correcting/corrected-mask.ts";
import { snapEdge } from "../../../core/masks/correcting/snap-edge.ts";
import { SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { auditLabels } from "../../../core/project/audit.ts";
import { assignLabel, unlockLabels } from "../../../core/project/label-edits.ts";
import { paintMask } from "../../../core/project/mask-edits.ts";
import { addMatch, deleteMatches } from "../../../core/project/match-edits.ts";
import { setKind } from "../../../core/project/object-kinds.ts";
import { setFrozenMask } from "../../../core/project/paint-edits.ts";
import { rowsLabelled, rowsWhere } from "../../../core/project/rows.ts";
import { deleteStructure, mergeStructures } from "../../../core/project/structure-edits.ts";
import { renderExport } from "../../../host/storage/render-export.ts";
import {
  BOX,
  DISC,
  DISC_LABEL,
  discScene,
  inBox,
  shownAt,
  SIZE,
  WALL_LABEL,
} from "./disc-scene.ts";

const { images, ...scene } = discScene();
const pair = new SegmentedPair(images, images);
const photos = ["a", "b"].map((name) => ({ name, path: null, sha256: name.repeat(64), ...SIZE }));
const whole = setKind({ ...scene.document, photos }, WALL_LABEL, "background");
const DISC_ROWS = rowsLabelled(whole.labels, DISC_LABEL);
/** The fit missed the disc. */
const missed = deleteStructure(whole, DISC_LABEL);

const maskOf = (document, view) => correctedMask(pair, maskSceneOf(document), view);
const paint = (document, stroke) =>
  paintMask(
    document,
    completeStroke(pair, maskSceneOf(document), { view: 0, radius: 3, ...stroke }),
  );
const frozen = (document, views = [0, 1]) =>
  views.reduce((was, view) => setFrozenMask(was, view, runsOf(maskOf(document, view))), document);
const at = (x, y) => y * SIZE.width + x;

function iou({ labels }, label, isTrue) {
  const truth = labels.map((_, pixel) =>
    isTrue(pixel % SIZE.width, Math.floor(pixel / SIZE.width)),
  );
  const both = labels.filter((own, pixel) => own === label && truth[pixel]).length;
  return both / labels.filter((own, pixel) => own === label || truth[pixel]).length;
}
const discIou = (document, view, label) =>
  iou(maskOf(document, view), label, (x, y) => shownAt(view, x, y) === DISC_LABEL);

const { x, y, radius } = DISC;
const ACROSS_DISC = [x - 20, y, x + 20, y];

describe("a new structure", () => {
  it.each([
    ["a click", { path: [x, y] }],
    ["a box", { path: [x + 42, y - 42, x - 42, y + 42], tool: "box" }],
  ])("comes from %s, in both photos and with its matches", (_, stroke) => {
    const made = paint(missed, { ...stroke, label: 2 });
    for (const view of [0, 1]) expect(discIou(made, view, 2)).toBeGreaterThan(0.9);
    expect(DISC_ROWS.filter((row) => made.labels[row] === 2).length).toBeGreaterThan(
      0.9 * DISC_ROWS.length,
    );
    const added = rowsWhere(made.points.count, (row) => row >= whole.points.count);
    expect(added.length).toBeGreaterThan(20);
    for (const row of added) {
      const [[x1, y1], [x2, y2]] = [0, 1].map((view) => pointOf(made.points, row, view));
      expect(made.labels[row]).toBe(2);
      expect(Math.hypot(x2 - x1 - 14, y2 - y1 - 6)).toBeLessThan(1);
    }
    expect(made.structures[1]).not.toHaveProperty("rigid");
  });

  const isNearBox = (row) => pointOf(whole.points, row, 0)[0] > BOX.left - 3;
  const bare = deleteMatches(whole, rowsWhere(whole.points.count, isNearBox));
  const boxed = () => paint(bare, { label: 2, path: [BOX.left + 18, BOX.top + 18] });

  it("needs no match, and lasts through a fit and a save", () => {
    const made = boxed();
    expect(made.labels).not.toContain(2);
    const fitted = applyFit(made, fitStructures(made.points, "homography", made.fitSettings));
    const reopened = parseProject({ name: "a", bytes: serialiseProject(fitted) });
    expect(reopened.structures.find(({ label }) => label === 2)).toEqual(made.structures[1]);
    expect(iou(maskOf(reopened, 0), 2, inBox)).toBeGreaterThan(0.9);
    expect(maskOf(made, 1).labels).not.toContain(2);
  });

  it("can be exported in every format that needs no photo", async () => {
    const document = { ...boxed(), photos: [null, null] };
    const subject = {
      document,
      history: { before: "edits", past: [], future: [] },
      photos: [null, null],
    };
    for (const { name } of FORMATS.filter((it) => it.write && !it.refuses?.(subject))) {
      const { files } = await renderExport({ pair: subject, name: "a", format: name });
      expect(files[0].bytes.length, name).toBeGreaterThan(0);
    }
  });
});

describe("a stroke", () => {
  it("erases in both photos, and relabels the matches that it reaches", () => {
    const erased = paint(whole, { label: WALL_LABEL, path: ACROSS_DISC, radius: 20 });
    for (const view of [0, 1]) expect(discIou(erased, view, DISC_LABEL)).toBeLessThan(0.4);
    const changed = DISC_ROWS.filter(
      (row) => erased.labels[row] === WALL_LABEL && erased.locked[row],
    );
    expect(changed.length).toBeGreaterThan(0.6 * DISC_ROWS.length);
  });

  it("leaves a mismatch an outlier", () => {
    const row = Int32Array.of(whole.points.count);
    const wrong = unlockLabels(assignLabel(addMatch(missed, [x, y, 200, 20], 0), row, 0), row);
    expect(paint(wrong, { label: 2, path: ACROSS_DISC }).labels[row[0]]).toBe(0);
  });

  it("of the exact brush or a polygon changes just its own pixels, which no later stroke spreads over", () => {
    const dot = { label: 0, path: [x, y - 20], radius: 1.2, tool: "exact" };
    const square = [x - 3, y + 15, x + 3, y + 15, x + 3, y + 21, x - 3, y + 21].map(
      (it) => it + 0.5,
    );
    const drawn = paint(paint(missed, dot), { label: 0, path: square, tool: "polygon" });
    const blank = ({ labels }) => [...rowsWhere(labels.length, (pixel) => labels[pixel] === 0)];
    expect(blank(maskOf(drawn, 0))).toHaveLength(5 + 36);
    const later = paint(drawn, { label: 2, path: ACROSS_DISC });
    expect(blank(maskOf(later, 0))).toEqual(blank(maskOf(drawn, 0)));
    expect(maskOf(later, 0).labels[at(x, y - 23)]).toBe(2);
  });
});

describe("a frozen mask", () => {
  const first = frozen(whole, [0]);
  const [stored] = first.frozenMasks;

  it("is changed by no relabelling, fit or stroke in the other photo", () => {
    const edits = [
      assignLabel(first, DISC_ROWS, WALL_LABEL),
      assignLabel(first, DISC_ROWS, 5),
      deleteMatches(first, DISC_ROWS),
      applyFit(first, {
        ...fitStructures(first.points, "homography", first.fitSettings),
        labels: first.labels.map(() => 1),
      }),
      paint(first, { view: 1, label: WALL_LABEL, path: [x + 14, y + 6], radius: 20 }),
    ];
    for (const edited of edits) {
      expect(runsOf(maskOf(edited, 0))).toEqual(stored);
      expect(edited.structures.find(({ label }) => label === DISC_LABEL).id).toBe(
        whole.structures[1].id,
      );
    }
  });

  it("takes in its own strokes, and follows a merge or a dissolving", () => {
    const painted = paint(first, {
      label: DISC_LABEL,
      path: [BOX.left + 8, BOX.top + 8, BOX.left + 28, BOX.top + 28],
    });
    expect(pixelsOf(painted.frozenMasks[0]).labels[at(BOX.left + 28, BOX.top + 8)]).toBe(
      DISC_LABEL,
    );
    for (const edited of [
      mergeStructures(first, [WALL_LABEL, DISC_LABEL]),
      deleteStructure(first, DISC_LABEL),
    ]) {
      expect(edited.frozenMasks[0].runs).toEqual([WALL_LABEL, SIZE.width * SIZE.height]);
      expect(edited.structures).toHaveLength(1);
    }
  });

  it("is erased alike whether its background is stored under its label or, as in a clip, as 0", () => {
    const bare = setFrozenMask(
      first,
      0,
      relabelRuns(stored, (label) => (label === WALL_LABEL ? 0 : label)),
    );
    const [usual, inClip] = [first, bare].map(
      (document) =>
        paint(document, { label: WALL_LABEL, path: [x, y + radius - 3] }).maskStrokes[0].filled[0],
    );
    expect(inClip).toEqual(usual);
  });

  it("has the audit report the inliers that contradict it", () => {
    const against = (document) =>
      auditLabels(document).filter(({ kind }) => kind === "against-mask");
    expect(against(frozen(whole))).toEqual([]);
    const row = DISC_ROWS.find((it) => Math.abs(pointOf(whole.points, it, 0)[0] - x) < 5);
    expect(against(assignLabel(frozen(whole), Int32Array.of(row), WALL_LABEL))).toMatchObject([
      {
        rows: [row],
        suggested: DISC_LABEL,
        message: "Labelled Background, but on the mask of Object 3 in photo 1.",
      },
    ]);
  });
});

it("a polygon's edge follows the photo's, and is straight where there is none", () => {
  const onRim = (angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  const edge = snapEdge(images[0], onRim(0), onRim(1.4));
  expect(
    Math.max(...edge.map(([u, v]) => Math.abs(Math.hypot(u - x, v - y) - radius))),
  ).toBeLessThan(1.5);
  const plain = { ...SIZE, channels: 3, pixels: new Uint8Array(3 * SIZE.width * SIZE.height) };
  expect(new Set(snapEdge(plain, [-5, 7], [90, 7]).map(([, v]) => v))).toEqual(new Set([7]));
});

it("run lengths give the pixels that nearest-neighbour resizing does", () => {
  const size = fc.record({
    width: fc.integer({ min: 1, max: 9 }),
    height: fc.integer({ min: 1, max: 9 }),
  });
  fc.assert(
    fc.property(
      size,
      size,
      fc.array(fc.nat(1), { minLength: 81, maxLength: 81 }),
      (from, to, values) => {
        const labels = Uint16Array.from(values.slice(0, from.width * from.height)).fill(1, 0, 1);
        const area = areaOf(from, labels);
        const painted = { ...to, labels: new Uint16Array(to.width * to.height) };
        paintArea(painted, area, 1);
        expect([...painted.labels]).toEqual([...cellsOf(area, to)]);
        expect(pixelsOf(runsOf({ ...from, labels }), to)).toEqual(painted);
      },
    ),
  );
});
