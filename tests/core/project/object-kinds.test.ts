/** The background and what is not rigid: through fits and edits, and in all that reports them. */
import { describe, expect, it } from "vitest";
import {
  parseProject,
  readProject,
  serialiseProject,
} from "../../../core/formats/project/project-file.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { backgroundObject, referenceObject } from "../../../core/motion/background.ts";
import { recoverMotion } from "../../../core/motion/recover-motion.ts";
import { caveatsOf } from "../../../core/pipeline/caveats.ts";
import { toReport } from "../../../core/pipeline/report.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { applyFit } from "../../../core/project/apply-fit.ts";
import { auditLabels } from "../../../core/project/audit.ts";
import { blankDocument, type PairDocument } from "../../../core/project/document.ts";
import { FRESH_HISTORY, hasMarks, record, undo } from "../../../core/project/history.ts";
import { assignLabel } from "../../../core/project/label-edits.ts";
import { NOT_RIGID } from "../../../core/project/model-wording.ts";
import { kindOf, setKind } from "../../../core/project/object-kinds.ts";
import { refit } from "../../../core/project/refit.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import {
  changeModel,
  mergeStructures,
  restyleStructure,
} from "../../../core/project/structure-edits.ts";
import { Random } from "../../../core/random.ts";
import { fitLines } from "../../../host/cli/describe.ts";
import { renderExport } from "../../../host/storage/render-export.ts";
import { fixture, open, textOf, write } from "../formats/samples.ts";

const PHOTO = { name: "a.png", path: null, sha256: "0".repeat(64), width: 640, height: 480 };
const TIMING = { matchMs: 0, fitMs: 0 };

/** Each box has 40 matches, which shift by its last two numbers. */
function sceneOf(...boxes: number[][]): PairDocument {
  const random = new Random(0);
  const rows = boxes.flatMap(([left, top, width, height, dx, dy]) =>
    Array.from({ length: 40 }, () => {
      const [x, y] = [left + random.between(0, width), top + random.between(0, height)];
      return [x, y, x + dx + 0.1 * random.normal(), y + dy + 0.1 * random.normal()];
    }),
  );
  const labels = Int32Array.from(rows, (_, row) => 1 + Math.floor(row / 40));
  const blank = blankDocument(pointsFromRows(rows, 4), "fundamental");
  return refit({ ...blank, photos: [PHOTO, PHOTO], labels }, labels);
}

const [STREET, CAR, WALKER] = [
  [0, 0, 620, 470, 8, 0],
  [100, 200, 140, 120, 30, 5],
  [400, 150, 110, 170, -20, 0],
];
const unmarked = sceneOf(STREET, CAR, WALKER);

/** A fit that finds the same labels, and these kinds for them. */
const fit = (document: PairDocument, kinds: object[], labels = unmarked.labels) =>
  applyFit(document, {
    model: "fundamental",
    labels,
    doubt: unmarked.doubt,
    structures: unmarked.structures.map(({ label, fitted }, at) => ({
      label,
      size: 40,
      ...fitted,
      ...kinds[at],
    })),
    settings: DEFAULT_FIT_SETTINGS,
  });

const FOUND = [{ background: true }, {}, { rigid: false }];
const marked = fit(unmarked, FOUND);
const kindsOf = ({ structures }: PairDocument) => structures.map(kindOf);

describe("kinds", () => {
  it("come from the last fit, and last through edits but not another model", () => {
    expect(kindsOf(marked)).toEqual(["background", "rigid", "non-rigid"]);
    expect(hasMarks(marked)).toBe(false);
    expect(kindsOf(fit(marked, []))).toEqual(["rigid", "rigid", "rigid"]);
    expect(kindsOf(assignLabel(marked, Int32Array.of(0), 3))).toEqual(kindsOf(marked));
    expect(kindsOf(changeModel(marked, "homography"))).toEqual(["rigid", "rigid", "rigid"]);
  });

  it("of a merge are the survivor's, unless a part is the background", () => {
    const named = restyleStructure(marked, 3, { name: "Ann" });
    expect(kindsOf(mergeStructures(named, [2, 3]))).toEqual(["background", "non-rigid"]);
    expect(kindsOf(mergeStructures(named, [1, 3]))).toEqual(["background", "rigid"]);
    const relabelled = assignLabel(marked, rowsLabelled(marked.labels, 3), 1);
    expect(kindsOf(relabelled)).toEqual(["background", "rigid"]);
  });

  it("that the user chose outlast fits, also one that loses the structure, and can be undone", () => {
    const chosen = setKind(setKind(marked, 2, "background"), 3, "rigid");
    expect(kindsOf(chosen)).toEqual(["rigid", "background", "rigid"]);
    expect(hasMarks(chosen)).toBe(true);
    const without = fit(
      chosen,
      FOUND,
      unmarked.labels.map((label) => (label === 3 ? 0 : label)),
    );
    const saved = parseProject({ name: "p.pairfit", bytes: serialiseProject(without) });
    expect(kindsOf(fit(saved, FOUND))).toEqual(kindsOf(chosen));
    const project = record(
      { document: marked, history: FRESH_HISTORY },
      { description: "" },
      chosen,
    );
    const reopened = readProject({ name: "p", bytes: serialiseProject(chosen, project.history) });
    expect(undo(reopened).document.structures).toEqual(marked.structures);
  });

  it("go through an .npz, unless it is read as planes", async () => {
    const [file] = (await write("a.npz", { ...marked, photos: [null, null] })).files;
    expect(kindsOf((await open(file)).document)).toEqual(kindsOf(marked));
    expect(kindsOf((await open(file, { model: "homography" })).document)).not.toContain(
      "background",
    );
  });
});

describe("a background that no fit marked", () => {
  it("spans the photo, and is no thing on a plain table", () => {
    const toys = sceneOf(CAR, WALKER);
    expect([unmarked, sceneOf(CAR), toys].map(backgroundObject)).toEqual([1, undefined, undefined]);
    expect(referenceObject(toys)).toBeDefined();
  });

  it.each(["rigid", "non-rigid"] as const)("is none once the user calls it %s", (kind) => {
    expect(backgroundObject(setKind(sceneOf(STREET, CAR), 1, kind))).toBeUndefined();
  });

  it("is found in a project of version 4, whose steps remain", () => {
    const project = readProject(fixture("version-4-objects.pairfit", "projects"));
    const { structures } = toReport(project.document, TIMING);
    expect(structures.map(({ background, rigid }) => [background, rigid])).toEqual([
      [true, true],
      [false, true],
    ]);
    expect([project, undo(project)].map((it) => it.document.structures[1].name)).toEqual([
      "Car",
      null,
    ]);
  });
});

describe("what is not rigid", () => {
  it("has no motion, with or without a camera", () => {
    const found = recoverMotion({ ...marked, focal: [600, 600] });
    expect(found.motions.map(({ label }) => label)).toEqual([1]);
    expect(found.withheld.at(-1)).toEqual({ label: 3, reason: NOT_RIGID });
    expect(toReport(marked, TIMING).structures[2]).toMatchObject({
      rigid: false,
      motionMissing: NOT_RIGID,
    });
  });

  it("has limbs that no audit reports", () => {
    const coordinates = marked.points.coordinates.slice();
    coordinates.set([coordinates[402] + 15, coordinates[403] + 25], 402);
    const moved = { ...marked, points: { ...marked.points, coordinates } };
    expect(auditLabels(setKind(moved, 3, "rigid")).map(({ rows }) => rows)).toEqual([[100]]);
    expect(auditLabels(moved)).toEqual([]);
  });

  it("is named in the summary, and no F draws a warning once the background is marked", () => {
    const lines = fitLines(marked, { ...TIMING, tilted: false, unlocked: 0 }, null);
    expect(lines.slice(2).map((line) => line.slice(26))).toEqual([
      "shifts  Background",
      "shifts",
      "not rigid",
    ]);
    expect([unmarked, marked].map((it) => caveatsOf(it, "a").length)).toEqual([3, 0]);
  });

  it("gives Hugin no control points unless all are asked for", async () => {
    const pair = { document: marked, history: FRESH_HISTORY, photos: [null, null] };
    const written = async (outliers?: boolean) => {
      const { files, leftOut } = await renderExport({
        pair,
        name: "a.pto",
        format: "pto",
        outliers,
      });
      return [
        textOf(files[0]).match(/^c /gm).length,
        leftOut.includes("matches on what is not rigid"),
      ];
    };
    expect(await written()).toEqual([80, true]);
    expect(await written(true)).toEqual([120, false]);
  });
});
