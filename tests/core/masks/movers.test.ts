import { describe, expect, it } from "vitest";
import { areaOf } from "../../../core/geometry/painting.ts";
import { fitAsRequested } from "../../../core/hf/auto-model.ts";
import type { Image } from "../../../core/image.ts";
import { masksOf } from "../../../core/masks/masker.ts";
import { SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { upsampleMask } from "../../../core/masks/upsample.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { fitMovers } from "../../../core/pipeline/fit-movers.ts";
import { LateFlow } from "../../../core/pipeline/late-flow.ts";
import { fitLabels, maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { pointsFromRows, pointsToRows } from "../../../core/points.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import {
  blankDocument,
  ORIGINS,
  type PairDocument,
  requestModel,
} from "../../../core/project/document.ts";
import { FRESH_HISTORY, type Project, record, redo, undo } from "../../../core/project/history.ts";
import { assignLabel, unlockLabels } from "../../../core/project/label-edits.ts";
import { deleteMatches } from "../../../core/project/match-edits.ts";
import { rowsLabelled } from "../../../core/project/rows.ts";
import { deleteStructure, restyleStructure } from "../../../core/project/structure-edits.ts";
import { Random } from "../../../core/random.ts";

const SIZE = { width: 240, height: 150 };

/** A rectangle with its own colour and texture. `moved` gives where a point of it is in the second photo. */
interface Thing {
  box: [left: number, top: number, width: number, height: number];
  /** Without one it is a shadow, which halves the light on the wall. */
  colour?: number[];
  shift: (x: number, y: number) => number[];
}

const waves = (seed: number) => {
  const random = new Random(seed);
  const terms = Array.from({ length: 10 }, () => [0, 0, 0].map(() => random.between(-1.1, 1.1)));
  return (x: number, y: number) =>
    terms.reduce((sum, [a, b, c]) => sum + 8 * Math.sin(a * x + b * y + 9 * c), 0);
};

const WALL = { colour: [120, 140, 120] };
const inside = ({ box: [left, top, width, height] }: Thing, x: number, y: number) =>
  x >= left && y >= top && x < left + width && y < top + height;

/** Photos of things before a wall. Only the wall has matches, as where SIFT finds none on the things. */
function scene(things: Thing[], wallShift: Thing["shift"] = () => [-5, 1]) {
  const layers = [...things, { ...WALL, box: [-99, -99, 999, 999], shift: wallShift } as Thing];
  const textures = layers.map((_, index) => waves(index + 1));
  /** The layer that a pixel shows, and the point of the first photo that it shows. */
  const shown = (view: number, u: number, v: number) => {
    let light = 1;
    for (const [index, layer] of layers.entries()) {
      let [x, y] = [u, v];
      for (let step = 0; step < 4 * view; step++) {
        const [dx, dy] = layer.shift(x, y);
        [x, y] = [u - dx, v - dy];
      }
      if (!inside(layer, x, y)) continue;
      if (layer.colour) return { index, x, y, light };
      light = 0.5;
    }
  };
  const images = [0, 1].map((view): Image => {
    const pixels = new Uint8ClampedArray(3 * SIZE.width * SIZE.height);
    for (let at = 0; at < pixels.length / 3; at++) {
      const { index, x, y, light } = shown(view, at % SIZE.width, Math.floor(at / SIZE.width));
      const grey = textures[index](x, y);
      pixels.set(
        layers[index].colour.map((channel) => light * (channel + grey)),
        3 * at,
      );
    }
    return { ...SIZE, channels: 3, pixels: new Uint8Array(pixels.buffer) };
  }) as [Image, Image];

  const random = new Random(7);
  const rows = Array.from({ length: 160 }, () => {
    const [x, y] = [random.between(8, 232), random.between(8, 142)];
    const [dx, dy] = wallShift(x, y);
    return [x, y, x + dx + 0.1 * random.normal(), y + dy + 0.1 * random.normal()];
  }).filter(
    ([x, y, u, v]) => Math.min(shown(0, x, y).index, shown(1, u, v).index) === things.length,
  );
  const photo = (name: string) => ({ ...SIZE, name, path: null, sha256: name });
  const document: PairDocument = {
    ...blankDocument(pointsFromRows(rows, 4), "fundamental"),
    origins: new Uint8Array(rows.length).fill(ORIGINS.detected),
    photos: [photo("a"), photo("b")],
    matchSettings: DEFAULT_MATCH_SETTINGS,
  };
  const pair = new SegmentedPair(images, images);
  const operations = {
    fit: async ({ points, model, settings, locks }) => ({
      ...fitAsRequested(points, model, settings, { locks }),
      fitMs: 0,
    }),
    findMovers: async (request) => fitMovers(pair, request),
  };
  const fit = async (from = document) => (await fitLabels(operations, from, {})).document;
  /** The overlap of a label's mask with these things. */
  const overlap = (fitted: PairDocument, label: number, ...own: number[]) => {
    const [mask] = masksOf(pair, maskSceneOf(fitted));
    let [both, either] = [0, 0];
    upsampleMask(mask, images[0], SIZE).labels.forEach((found, at) => {
      const isOwn = own.includes(shown(0, at % SIZE.width, Math.floor(at / SIZE.width)).index);
      both += Number(isOwn && found === label);
      either += Number(isOwn || found === label);
    });
    return both / either;
  };
  return { document, operations, fit, overlap };
}

const kinds = ({ structures }: PairDocument) =>
  structures
    .map(({ background, rigid }) =>
      background ? "background" : rigid === false ? "bends" : "rigid",
    )
    .sort();
const objectsOf = ({ structures }: PairDocument) =>
  structures.filter((it) => !it.background).map(({ label }) => label);

const BALL: Thing = { box: [100, 60, 26, 24], colour: [190, 70, 60], shift: () => [30, -12] };
const ball = scene([BALL]);
const found = await ball.fit();
const [label] = objectsOf(found);

describe("optical flow", () => {
  it("finds a small thing that has no match and moved farther than its size", () => {
    expect(kinds(found)).toEqual(["background", "rigid"]);
    expect(ball.overlap(found, label, 0)).toBeGreaterThan(0.9);
    const rows = rowsLabelled(found.labels, label);
    for (const row of rows) {
      const [x, y, u, v] = pointsToRows(found.points)[row];
      expect(found.origins[row]).toBe(ORIGINS.flow);
      expect(Math.hypot(u - x - 30, v - y + 12)).toBeLessThan(0.7);
    }
  });

  it("makes auto choose objects, but not for a wall alone", async () => {
    expect((await ball.fit(requestModel(ball.document, "auto"))).labels).toEqual(found.labels);
    const wall = scene([]);
    const planes = await wall.fit(requestModel(wall.document, "auto"));
    expect([planes.model, planes.points]).toEqual(["homography", wall.document.points]);
  });

  it("adds nothing if it is turned off, to a file's matches, or in an ignored area", async () => {
    const middle = areaOf({ width: 3, height: 3 }, [0, 0, 0, 0, 1, 0, 0, 0, 0]);
    for (const changes of [
      { matchSettings: { ...DEFAULT_MATCH_SETTINGS, flow: false } },
      { matchSettings: null },
      { ignored: [middle, null] as const },
    ]) {
      const fitted = await ball.fit({ ...ball.document, ...changes });
      expect([fitted.structures.length, fitted.points]).toEqual([1, ball.document.points]);
    }
  });

  it("gives the same rows and structures when fitted again", async () => {
    const named = restyleStructure(found, label, { name: "Ball" });
    const again = await ball.fit(named);
    expect([again.ids, again.labels]).toEqual([named.ids, named.labels]);
    expect(again.structures).toEqual(named.structures);
  });

  it("keeps what the user did to the thing", async () => {
    const rows = rowsLabelled(found.labels, label);
    const { label: background } = found.structures.find((it) => it.background);
    for (const rejected of [
      assignLabel(found, rows, 0),
      assignLabel(found, rows, background),
      deleteMatches(found, rows),
    ]) {
      expect(kinds(await ball.fit(rejected))).toEqual(["background"]);
    }
    const corrected = assignLabel(
      assignLabel(found, rows.subarray(0, 1), 0),
      rows.subarray(1, 2),
      label,
    );
    expect((await ball.fit(corrected)).labels).toEqual(corrected.labels);
  });

  it("does not give the background a label that is locked on flow rows alone", async () => {
    const rows = rowsLabelled(found.labels, label);
    const swapped = assignLabel(assignLabel(found, rowsLabelled(found.labels, 1), 3), rows, 1);
    const again = await ball.fit(unlockLabels(swapped, rowsLabelled(swapped.labels, 3)));
    expect([again.labels, kinds(again)]).toEqual([swapped.labels, ["background", "rigid"]]);
  });

  it("keeps two things apart that slide past each other", async () => {
    const cars = scene(
      [
        { box: [70, 50, 60, 26], colour: [190, 70, 60], shift: () => [14, 0] },
        { box: [90, 76, 60, 26], colour: [60, 80, 190], shift: () => [8, 0] },
      ],
      () => [0, 0],
    );
    const fitted = await cars.fit();
    expect(kinds(fitted)).toEqual(["background", "rigid", "rigid"]);
    for (const car of [0, 1]) {
      expect(
        Math.max(...objectsOf(fitted).map((each) => cars.overlap(fitted, each, car))),
      ).toBeGreaterThan(0.9);
    }
  });

  it("takes a body and its swinging limbs as one thing that is not rigid", async () => {
    const colour = [190, 70, 60];
    const walker = scene([
      { box: [90, 40, 50, 36], colour, shift: () => [9, 2] },
      {
        box: [90, 76, 16, 40],
        colour,
        shift: (x, y) => [9 - 0.25 * (y - 76), 2 + 0.25 * (x - 98)],
      },
      {
        box: [124, 76, 16, 40],
        colour,
        shift: (x, y) => [9 + 0.25 * (y - 76), 2 - 0.25 * (x - 132)],
      },
      {
        box: [140, 42, 36, 14],
        colour,
        shift: (x, y) => [9 + 0.3 * (y - 49), 2 - 0.3 * (x - 140)],
      },
    ]);
    const fitted = await walker.fit();
    expect(kinds(fitted)).toEqual(["background", "bends"]);
    expect(walker.overlap(fitted, objectsOf(fitted)[0], 0, 1, 2, 3)).toBeGreaterThan(0.9);
  });

  it("leaves a thing's shadow to the background", async () => {
    const shift = () => [16, 3];
    const lit = scene([
      { ...BALL, box: [80, 40, 40, 50], shift },
      { box: [110, 75, 70, 26], shift },
    ]);
    const fitted = await lit.fit();
    expect(kinds(fitted)).toEqual(["background", "rigid"]);
    expect(lit.overlap(fitted, objectsOf(fitted)[0], 0)).toBeGreaterThan(0.9);
  });

  it("leaves near ground to the background", async () => {
    const road = scene([], (_, y) => [-2 - 0.3 * Math.max(0, y - 90), 0]);
    const fitted = await road.fit();
    expect([kinds(fitted), fitted.points]).toEqual([["background"], road.document.points]);
  });
});

it("a named thing that only the flow sees keeps its name through a new matching", async () => {
  const { points } = ball.document;
  const matches = { points, scores: new Float64Array(points.count) };
  const again = (from: PairDocument) =>
    applyMatches(from, matches, { name: "detected", options: {} });
  expect(again(found).origins).not.toContain(ORIGINS.flow);
  const fitted = await ball.fit(again(restyleStructure(found, label, { name: "Ball" })));
  expect(fitted.structures.map(({ name }) => name)).toEqual([null, "Ball"]);
  expect(fitted.points.count).toBe(found.points.count);
});

describe("flow that comes after the first labels were edited", () => {
  const firstLabels = async () =>
    (await fitLabels(ball.operations, { ...ball.document, matchSettings: null }, {})).document;
  const withSteps = (document: PairDocument, ...edits: ((it: PairDocument) => PairDocument)[]) =>
    edits.reduce<Project>(
      (project, edit, at) => record(project, { description: `Edit ${at}` }, edit(project.document)),
      { document, history: FRESH_HISTORY },
    );

  it("lies under every step, also one that was undone, and is no step itself", async () => {
    const first = { ...(await firstLabels()), matchSettings: DEFAULT_MATCH_SETTINGS };
    const edited = withSteps(
      first,
      (it) => deleteMatches(it, Int32Array.of(0)),
      (it) => restyleStructure(it, 1, { name: "Wall" }),
      (it) => deleteStructure(it, 1),
    );
    const project = await new LateFlow(ball.operations, first, found).rebase(undo(edited), {});
    const { document, history } = project;
    expect(history.past.map(({ description }) => description)).toEqual(["Edit 0", "Edit 1"]);
    expect(document.structures).toMatchObject([{ name: "Wall", background: true }, { name: null }]);
    expect([document.ids[0], document.locked.includes(1)]).toEqual([1, false]);
    const start = undo(undo(project)).document;
    expect([start.points, start.labels]).toEqual([found.points, found.labels]);
    const { labels, origins } = redo(project).document;
    expect(new Set(labels.filter((_, row) => origins[row] !== ORIGINS.flow))).toEqual(new Set([0]));
  });

  it("does not turn planes that were labelled into objects", () => {
    const planes = { ...found, model: "homography" as const };
    const late = new LateFlow(ball.operations, planes, found);
    const edits = [
      { ...planes, note: "Mine" },
      restyleStructure(planes, 1, { name: "Wall" }),
      assignLabel(planes, Int32Array.of(0), 0),
    ];
    expect(edits.map((it) => late.conflictsWith(it))).toEqual([false, true, true]);
  });
});
