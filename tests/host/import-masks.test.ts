import { decode, encode } from "fast-png";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseProject } from "../../core/formats/project/project-file.ts";
import { pixelsOf } from "../../core/geometry/label-runs.ts";
import { pointsToRows } from "../../core/points.ts";
import { DISC, DISC_LABEL, discScene, shownAt, SIZE } from "../core/masks/disc-scene.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";

const { images, document } = discScene();
const { width, height } = SIZE;
const MISMATCHES = [
  [DISC.x, DISC.y, 200, 20],
  [20, 20, 200, 140],
];
const ROWS = [...pointsToRows(document.points), ...MISMATCHES];
const IS_DISC = [...document.labels].map((label) => label === DISC_LABEL);

const inDisc = (view, at) => shownAt(view, at % width, Math.floor(at / width)) === DISC_LABEL;
const png = (view, outside, inside) => {
  const data = Array.from({ length: width * height }, (_, at) =>
    inDisc(view, at) ? inside : outside,
  );
  return encode({ ...SIZE, channels: inside.length, data: Uint8Array.from(data.flat()) });
};
const centre = (view) => [DISC.x + 14 * view + 0.5, DISC.y + 6 * view + 0.5];
const labelme = (view, more = []) => {
  const [x, y] = centre(view);
  const shapes = [
    {
      label: "ball",
      points: [
        [x, y],
        [x + DISC.radius, y],
      ],
      shape_type: "circle",
    },
    ...more,
  ];
  return JSON.stringify({
    shapes,
    imagePath: `..\\photos\\p${view + 1}.png`,
    imageWidth: width,
    imageHeight: height,
  });
};
/** By columns, as COCO counts. */
function cocoRuns(view) {
  const counts = [0];
  for (let cell = 0; cell < width * height; cell++) {
    const isInside = inDisc(view, (cell % height) * width + Math.floor(cell / height));
    if (isInside !== (counts.length % 2 === 0)) counts.push(0);
    counts[counts.length - 1]++;
  }
  return { counts, size: [height, width] };
}
const coco = (names) =>
  JSON.stringify({
    images: names.map((name, id) => ({ id, ...SIZE, file_name: `frames/${name}` })),
    categories: [{ id: 9, name: "ball" }],
    annotations: [1, 0].map((view, id) => ({
      id,
      image_id: id,
      category_id: 9,
      segmentation: cocoRuns(view),
    })),
  });

const FILES = {
  "p.csv": ["x1,y1,x2,y2", ...ROWS.map((row) => row.join())].join("\n"),
  ...Object.fromEntries(
    images.map(({ pixels: data }, view) => [
      `p${view + 1}.png`,
      encode({ ...SIZE, channels: 3, data }),
    ]),
  ),
};

async function convert(masks, flags = []) {
  const at = folderWith({ ...FILES, ...masks });
  const run = await runCli(
    ["convert", "p.csv", "out.pairfit", "--masks", ...Object.keys(masks), ...flags],
    at(),
  );
  const read = (name = "out.pairfit") => parseProject({ name, bytes: readFileSync(at(name)) });
  return { ...run, at, read };
}

test.each([
  ["an index", { "a.png": png(0, [0], [7]) }, { label: 7 }],
  ["indices that differ", { "a.png": png(0, [0], [2]), "b.png": png(1, [0], [5]) }, { label: 2 }],
  ["colours on white", { "a.png": png(0, [255, 255, 255], [200, 0, 50]) }, { colour: "#c80032" }],
  [
    "labelme's files in the wrong order",
    { "b.json": labelme(1), "a.json": `\ufeff${labelme(0)}` },
    { name: "ball" },
  ],
  [
    "a COCO file of many images",
    { "a.json": coco(["p2.png", "P1.jpg", "q.png"]) },
    { name: "ball" },
  ],
])("convert --masks labels the matches by %s, and keeps the pixels", async (_, masks, style) => {
  const { read, stderr } = await convert(masks, ["--model", "fundamental"]);
  expect(stderr).toBe("");
  const { structures, labels, frozenMasks } = read();
  const [background, disc] = [true, undefined].map((flag) =>
    structures.find((it) => it.background === flag),
  );
  expect(structures).toHaveLength(2);
  expect(disc).toMatchObject(style);
  expect([...labels]).toEqual([...IS_DISC.map((is) => (is ? disc : background).label), 0, 0]);
  frozenMasks.filter(Boolean).forEach((mask, view) => {
    const wrong = pixelsOf(mask).labels.filter(
      (label, at) => label !== (inDisc(view, at) ? disc : background).label,
    );
    expect(wrong.length).toBeLessThan(5);
  });
});

test("its own exports come back as they went, and the audit checks labels against masks", async () => {
  const { at, read } = await convert({ "a.png": png(0, [0], [255]), "b.png": png(1, [0], [255]) }, [
    "--model",
    "fundamental",
  ]);
  const original = read();
  for (const [output, ...others] of [
    ["m.mask.png", "m.view2.mask.png"],
    ["m.coco.json"],
    ["m.labelme.json", "m.view2.labelme.json"],
  ]) {
    await runCli(["convert", "out.pairfit", output, "--view", "both"], at());
    await runCli(
      ["convert", "out.pairfit", "again.pairfit", "--masks", output, ...others, "--overwrite"],
      at(),
    );
    const again = read("again.pairfit");
    expect(again.structures, output).toEqual(original.structures);
    const [was, is] = [original, again].map(({ frozenMasks }) => pixelsOf(frozenMasks[1]).labels);
    expect(is.filter((label, pixel) => label !== was[pixel]).length).toBeLessThan(
      output.endsWith("png") ? 1 : 100,
    );
  }
  expect([...decode(readFileSync(at("m.mask.png"))).data]).toEqual([
    ...pixelsOf(original.frozenMasks[0]).labels,
  ]);

  const audit = async (...masks) =>
    JSON.parse((await runCli(["audit", "out.pairfit", "--json", "--masks", ...masks], at())).stdout)
      .findings;
  expect(await audit("a.png", "b.png")).toEqual([]);
  expect(await audit("b.png")).toContainEqual(expect.objectContaining({ kind: "against-mask" }));
});

test("an image without a 0 has a plane at its lowest index, and a lone thing is an object", async () => {
  const masks = { "a.png": png(0, [1], [2]) };
  const expected = [...IS_DISC.map((is) => (is ? 2 : 1)), 0, 0];
  for (const [flags, model] of [
    [["--model", "homography"], "homography"],
    [[], "fundamental"],
  ]) {
    const { labels, ...chosen } = (await convert(masks, flags)).read();
    expect([chosen.model, [...labels]]).toEqual([model, expected]);
  }
});

test("among planes, what no mask covers is an outlier, and a shape without an area is reported", async () => {
  const more = [{ label: "tip", points: [[3, 4]], shape_type: "point" }];
  const { read, stderr } = await convert({ "a.json": labelme(0, more) }, ["--model", "homography"]);
  expect([...read().labels]).toEqual([...IS_DISC.map(Number), 0, 0]);
  expect(stderr).toContain("a.json: left out 1 shape without an area.");
});

test.each([
  [
    { "a.png": encode({ width: 4, height: 9, channels: 1, data: new Uint8Array(36).fill(1, 9) }) },
    "a.png is 4 × 9, but p1.png is 240 × 160",
  ],
  [{ "a.json": '{"name": 1}' }, "a.json: it is no mask"],
  [{ "a.json": labelme(0).slice(0, 50) }, "a.json"],
  [{ "a.json": labelme(1), "b.json": labelme(1) }, "a.json and b.json are both masks of photo 2"],
  [
    { "a.json": coco(["x.png", "y.png", "z.png"]) },
    "3 images, and none is called p1.png or p2.png",
  ],
  [{ "a.json": coco(["p1.png"]).replace('"counts":[', '"counts":[5,') }, "a.json: the run lengths"],
])("bad masks are refused by name: %#", async (masks, message) => {
  const { status, stderr, read } = await convert(masks);
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(() => read()).toThrow("ENOENT");
});
