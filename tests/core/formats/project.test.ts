import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readPair } from "../../../core/formats/formats.ts";
import * as z from "zod";
import { type PairDocument, blankDocument, ORIGINS } from "../../../core/project/document.ts";
import { FRESH_HISTORY, record, redo, undo } from "../../../core/project/history.ts";
import { confirmLabels } from "../../../core/project/label-edits.ts";
import { deleteMatches } from "../../../core/project/match-edits.ts";
import { measureRows } from "../../../core/project/residuals.ts";
import { countRows } from "../../../core/formats/project/json.ts";
import {
  parseProject,
  readProject,
  serialiseProject,
} from "../../../core/formats/project/project-file.ts";
import { PROJECT_VERSION } from "../../../core/formats/project/migrations.ts";
import { projectSchema } from "../../../core/formats/project/schema.ts";
import { pointsFromRows, pointSet } from "../../../core/points.ts";
import { hasPublicData, publicData } from "../../support/public-data.ts";
import {
  curatedDocument,
  fixture,
  open,
  photo,
  refusal,
  textFile,
  textOf,
  write,
} from "./samples.ts";

const saved = (document = curatedDocument()) => ({
  name: "p.pairfit",
  bytes: serialiseProject(document),
});
const edited = (changes: object) =>
  textFile(JSON.stringify({ ...JSON.parse(textOf(saved())), ...changes }), "p.pairfit");

const ADDED_IN_VERSION_3 = {
  maskStrokes: [{ view: 0, label: 1, radius: 6.5, path: [10, 12, 40.5, 30] }],
  ignored: [{ width: 4, height: 3, runs: [8, 3, 1] }, null],
  focal: [70, 72.5],
  principalPoints: [
    [31, 23],
    [32, 24.5],
  ],
};

const ADDED_IN_VERSION_4 = {
  absentStructures: [
    {
      id: 6,
      label: 2,
      name: "Door",
      colour: null,
      model: "homography",
      rows: [8, 17],
      strokes: [{ view: 1, label: 2, radius: 3, path: [5, 6], at: 0 }],
    },
  ],
  nextStructureId: 7,
  deletedMatches: [1, 2, 3.5, 4],
};

function addedInVersion5({ matchSettings, origins, structures } = curatedDocument()) {
  const kinds = [{ background: true }, { rigid: false, kindLocked: true }];
  return {
    model: "fundamental",
    matchSettings: { ...matchSettings, flow: false },
    origins: origins.with(44, ORIGINS.flow),
    structures: structures.map((structure, at) => ({ ...structure, ...kinds[at] })),
  };
}

const ADDED_IN_VERSION_6 = {
  maskStrokes: [
    ...ADDED_IN_VERSION_3.maskStrokes,
    {
      ...{ view: 1, label: 9, radius: 1, path: [2, 3, 20, 30], tool: "box", rows: [3] },
      filled: [null, { width: 4, height: 3, runs: [1, 2, 9] }],
    },
  ],
  frozenMasks: [{ width: 4, height: 3, runs: [1, 7, 9, 2, 0, 3] }, null],
  structures: [
    ...addedInVersion5().structures,
    { id: 7, label: 9, name: null, colour: null, fitted: null },
  ],
  nextStructureId: 8,
};

describe("the project file", () => {
  it("holds a whole document, or an empty one", async () => {
    expect((await open(saved())).document).toEqual(curatedDocument());
    const empty = blankDocument(pointSet(new Float64Array(), 4), "fundamental");
    expect(parseProject(saved(empty))).toEqual(empty);
  });

  it.each(Array.from({ length: PROJECT_VERSION }, (_, i) => i + 1))(
    "of version %i still opens",
    (version) => {
      expect(parseProject(fixture(`version-${version}.pairfit`, "projects"))).toEqual({
        ...curatedDocument(),
        ...(version >= 3 && ADDED_IN_VERSION_3),
        ...(version >= 4 && ADDED_IN_VERSION_4),
        ...(version >= 5 && addedInVersion5()),
        ...(version >= 6 && ADDED_IN_VERSION_6),
      });
    },
  );

  it("of version 2 keeps its steps", () => {
    const project = readProject(fixture("version-2.pairfit", "projects"));
    expect(project.history.future.map(({ description }) => description)).toEqual(["Delete"]);
    expect(undo(project).document.labels[0]).toBe(4);
  });

  it("of version 3 gets steps that hold their own strokes, and remembers what was deleted", () => {
    const old = JSON.parse(textOf(fixture("version-3.pairfit", "projects")));
    const [first] = old.maskStrokes;
    const deletion = { added: [50], points: { ids: [50], values: [1, 2, 3, 4] } };
    const renamed = old.structures.map((structure) => ({ ...structure, name: "Old" }));
    old.history.past = [
      { description: "Earlier steps", change: { fields: { structures: renamed } } },
      { description: "Paint", change: { fields: { maskStrokes: [] } } },
      { description: "Delete 1 match", change: deletion },
    ];
    const both = [first, { ...first, label: 4 }];
    old.history.future = [{ description: "Paint", change: { fields: { maskStrokes: both } } }];
    const project = readProject(textFile(JSON.stringify(old), "p.pairfit"));
    expect(project.document.deletedMatches).toEqual([1, 2, 3, 4]);
    expect(redo(project).document.maskStrokes).toEqual(both);
    expect(undo(project).document).toMatchObject({ deletedMatches: [], maskStrokes: [first] });
    expect(undo(undo(project)).document.maskStrokes).toEqual([]);
    expect(project.history.past[0].isFolded).toBe(true);
    expect(undo(undo(undo(project))).document.structures[1]).toMatchObject({ id: 4, name: "Old" });
  });

  it("is described by the published schema (update it with vitest -u)", async () => {
    const schema = z.toJSONSchema(projectSchema, { io: "input" });
    await expect(`${JSON.stringify(schema, null, 2)}\n`).toMatchFileSnapshot(
      "../../../docs/project.schema.json",
    );
  });

  it("opens after Notepad has saved it", () => {
    const bytes = Buffer.from(`\ufeff${textOf(saved()).replaceAll("\n", "\r\n")}`, "utf16le");
    expect(parseProject({ name: "p.pairfit", bytes })).toEqual(curatedDocument());
  });

  it("follows labels that a script changed", () => {
    const { structures } = parseProject(
      edited({ labels: Array.from({ length: 45 }, (_, row) => 1 + (row % 2)) }),
    );
    expect(structures.map(({ label, colour }) => [label, colour])).toEqual([
      [1, "#12ab9f"],
      [2, null],
    ]);
  });

  it("saves the labels even if a model has failed", () => {
    const document = curatedDocument();
    const fitted = { parameters: Array(9).fill(NaN), scale: 1, degeneracy: null };
    const structures = document.structures.map((structure) => ({ ...structure, fitted }));
    expect(parseProject(saved({ ...document, structures })).structures[0]).toEqual({
      ...structures[0],
      fitted: null,
    });
  });

  it("keeps a choice and a flag, which version 3 stored as its cause alone", () => {
    const document = { ...curatedDocument(), autoModel: { reason: "Chose planes." } };
    const [first, ...rest] = document.structures;
    const flag = { degeneracy: "narrow-spread", degeneracyCause: "one-line" };
    const structures = [{ ...first, fitted: { ...first.fitted, ...flag } }, ...rest];
    const file = saved({ ...document, structures });
    expect(parseProject(file)).toEqual({ ...document, structures });
    const old = { ...JSON.parse(textOf(file)), version: 3 };
    old.structures[0].fitted.degeneracy = null;
    expect(parseProject(textFile(JSON.stringify(old), "p.pairfit")).structures).toEqual(structures);
  });

  it("fits its structures again for another model", async () => {
    const { document } = await open(saved(), { model: "fundamental" });
    expect(document.model).toBe("fundamental");
    expect(document.structures[0].fitted).not.toEqual(curatedDocument().structures[0].fitted);
  });

  it("takes new paths when it is exported elsewhere", async () => {
    const { files } = await write("copy.pairfit", curatedDocument(), {
      photos: [photo("../a.jpg"), null],
    });
    expect(parseProject(files[0]).photos.map((each) => each!.path)).toEqual([
      "../a.jpg",
      "photos/建物.jpg",
    ]);
  });

  it.each([
    [{ version: PROJECT_VERSION + 1, points: "new" }, "newer Pairfit"],
    [{ version: "1" }, '"version"'],
    [{ format: "labelme" }, "not a Pairfit project"],
    [{ labels: [1] }, "labels is not valid (1 entries for 45 points)"],
    [{ points: [[1, 2, 3, null]] }, "points[0][3]"],
    [{ dimension: 2 }, "points[0]"],
    [{ model: "line" }, "field model"],
    [
      { structures: [{ label: 1, name: null, colour: "url(x)", fitted: null }] },
      "structures[0].colour",
    ],
    [
      {
        structures: [
          {
            label: 1,
            name: null,
            colour: null,
            fitted: { parameters: [1], scale: 1, degeneracy: null },
          },
        ],
      },
      "structures[0]",
    ],
  ])("is refused with %j", async (changes, message) => {
    expect(await refusal(edited(changes))).toContain(message);
  });

  it("is refused in a code page", async () => {
    const bytes = Buffer.from(textOf(saved()), "latin1");
    expect(await refusal({ name: "p.pairfit", bytes })).toContain("Save it as UTF-8");
  });

  it("is refused when it is cut off", async () => {
    expect(await refusal({ ...saved(), bytes: saved().bytes.subarray(0, 3000) })).toContain(
      "cut off",
    );
  });
});

describe("a project that a script changed", () => {
  const first = curatedDocument();
  const { document, history } = record(
    { document: first, history: FRESH_HISTORY },
    { description: "Edit" },
    confirmLabels(deleteMatches(first, Int32Array.of(0)), Int32Array.of(0)),
  );
  const bytes = serialiseProject(document, history);
  const after = (script: (stored) => unknown) => {
    const stored = JSON.parse(new TextDecoder().decode(bytes));
    script(stored);
    return readProject(textFile(JSON.stringify(stored), "p.pairfit"));
  };
  const FIRST_COLUMNS = ["points", "labels", "locked", "doubt", "scores", "reference"];
  const GONE = { before: "edits", past: [], future: [] };

  it("counts only its points as rows", () => expect(countRows(bytes, 100)).toBe(44));

  it("keeps its ids and steps through a new note, name or lock", () => {
    const project = after((it) => {
      it.note = it.structures[1].name = "mine";
      it.locked[20] = 1;
    });
    expect(undo(project).document).toMatchObject({ note: "mine", ids: first.ids });
    expect(undo(project).document.locked[21]).toBe(1);
  });

  it("keeps its ids but not its steps through new labels", () => {
    const project = after((it) => (it.labels[0] = 0));
    expect(project).toMatchObject({ document: { ids: document.ids }, history: GONE });
    expect(project.document.confirmed).not.toContain(1);
  });

  it.each([
    ["sorted", (values) => values.reverse()],
    ["dropped", (values) => values.splice(0, 2)],
    ["added", (values) => values.push(values[0])],
  ])("gets ids that no row has had, if rows were %s", (_, change) => {
    const project = after((it) => FIRST_COLUMNS.forEach((name) => change(it[name])));
    const { ids, origins, scores, points } = project.document;
    expect([ids[0], ids.length, project.history]).toEqual([45, points.count, GONE]);
    expect(origins.indexOf(ORIGINS.byHand)).toBe(scores!.findIndex(Number.isNaN));
  });

  it.each(["ids", "nextId", "origins", "confirmed", "checksums", "history"])(
    "opens with its labels if %s is gone or spoilt",
    (field) => {
      for (const value of [undefined, "x", [-1]]) {
        const project = after((it) => (it[field] = value));
        expect(project).toMatchObject({ document: { labels: document.labels }, history: GONE });
      }
    },
  );

  it.each([
    ["swapped the labels", (it) => (it.labels = it.labels.map((label) => label && 5 - label))],
    ["doubled the points", (it) => (it.points = it.points.map((row) => row.map((x) => 2 * x)))],
  ])("gets the models of its rows if it %s, with or without checksums", (_, script) => {
    for (const checksums of [true, false]) {
      const { document } = after((it) => {
        script(it);
        if (!checksums) delete it.checksums;
      });
      const { pixels } = measureRows(document);
      expect(Math.max(...pixels.filter((_, row) => document.labels[row] > 0))).toBeLessThan(1e-3);
    }
  });

  it("gives a structure that was added or copied an id of its own", () => {
    const project = after((it) => {
      it.labels.splice(0, 2, 7, 8);
      it.structures.push({ ...it.structures[0], label: 7 });
    });
    expect(project.document.structures.map(({ id }) => id)).toEqual([1, 4, 5, 6]);
    expect(project.document.nextStructureId).toBe(7);
  });

  it("keeps the steps on this side of a damaged one, and says so", async () => {
    let project = { document, history };
    for (const note of ["a", "b", "c"]) {
      project = record(project, { description: note }, { ...project.document, note });
    }
    const stored = JSON.parse(Buffer.from(serialiseProject(project.document, project.history)));
    stored.history.past[1].change.fields.note = 7;
    const reading = await open(textFile(JSON.stringify(stored), "p.pairfit"));
    expect(reading.history.past.map(({ description }) => description)).toEqual(["b", "c"]);
    expect(undo(undo(reading)).document.note).toBe("a");
    expect(reading.warnings.join()).toMatch(
      /p.pairfit: .*damaged, so 2 of 4 steps cannot be undone/,
    );
  });

  it("loses its steps if it is read under another model", async () => {
    const file = { name: "p.pairfit", bytes };
    expect((await open(file)).history.past).toHaveLength(1);
    expect((await open(file, { model: "fundamental" })).history).toEqual(GONE);
  });
});

describe.skipIf(!hasPublicData)("a released project", () => {
  it("opens with every field and step that it holds, and again once it is saved", () => {
    const folder = publicData("released");
    const names = readdirSync(folder, { recursive: true }).filter((it) => it.endsWith(".pairfit"));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const bytes = readFileSync(join(folder, name));
      const { version, history: steps, ...old } = JSON.parse(bytes);
      const { document, history } = readProject({ name, bytes }, expect.fail);
      const file = { name, bytes: serialiseProject(document, history) };
      expect(JSON.parse(textOf(file)), name).toMatchObject(old);
      expect(version).toBeLessThan(PROJECT_VERSION);
      expect([history.past.length, history.future.length]).toEqual(
        [steps?.past, steps?.future].map((list) => list?.length ?? 0),
      );
      expect(readProject(file, expect.fail)).toEqual({ document, history });
    }
  });
});

it("a structure that has only a mask keeps its name and colour when its project is opened", async () => {
  const own = { id: 9, label: 9, name: "Kite", colour: "#123456", fitted: null };
  const document: PairDocument = {
    ...blankDocument(pointsFromRows([[1, 2, 3, 4]], 4), "fundamental"),
    structures: [own],
    nextStructureId: 10,
    frozenMasks: [{ width: 2, height: 1, runs: [0, 1, 9, 1] }, null],
  };
  const opened = await readPair({ name: "kite.pairfit", bytes: serialiseProject(document) });
  expect(opened.document.structures).toEqual([own]);
});
