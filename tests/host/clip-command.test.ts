import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { decode, encode } from "fast-png";
import { expect, test } from "vitest";
import { readPair } from "../../core/formats/formats.ts";
import { MASK } from "../../core/formats/clip/stored.ts";
import { framesCommand } from "../../core/formats/video.ts";
import { pointsToRows } from "../../core/points.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { ClipProject } from "../../host/storage/clips/clip-project.ts";
import { editClip } from "../../host/storage/clips/edit-clip.ts";
import { startClip } from "../../host/storage/clips/start-clip.ts";
import { runHere } from "../../host/workers/tasks.ts";
import { runCli } from "../support/run-cli.ts";
import {
  indicesIn,
  maskOf,
  movingFrames,
  SMALL,
  squareAt,
  squareProject,
  TINY,
} from "./fixtures/clips.ts";
import { exifBlock, jpegWithExif } from "./fixtures/exif.ts";
import { folderWith } from "./fixtures/files.ts";

const CLIP = ["clip", "frames", "-o", "out"];

test("a damaged frame stops the fit by name, and the mended clip gets a mask for each frame, with the first mask's index", async () => {
  const { files, truthOf } = await movingFrames(4);
  const data = Uint8Array.from(truthOf(0).labels, (label) => (label === 1 ? 7 : 0));
  const at = folderWith({ ...files, "first.png": encode({ ...SMALL, channels: 1, data }) });
  const whole = files["frames/f10.jpg"];
  writeFileSync(at("frames/f10.jpg"), whole.subarray(0, whole.length / 2));
  const stopped = await runCli([...CLIP, "--first-mask", "first.png"], at());
  expect(stopped).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/Frame 3: .*f10\.jpg.* The same command/),
  });

  writeFileSync(at("frames/f10.jpg"), whole);
  const { stdout } = await runCli([...CLIP, "--first-mask", "first.png", "--json"], at());
  expect(JSON.parse(stdout)).toMatchObject({
    frames: 4,
    things: [{ id: 7, first: 1, last: 4 }],
    cuts: [],
  });
  expect(indicesIn(at("out/masks/f8.png"))).toEqual(data);
  const { palette, data: last } = decode(readFileSync(at("out/masks/f11.png")));
  expect([palette![0], palette![1], palette![7], palette![15]]).toEqual([
    [0, 0, 0],
    [128, 0, 0],
    [128, 128, 128],
    [192, 128, 128],
  ]);
  const wrong = truthOf(3).labels.filter((label, pixel) => (label === 1) !== (last[pixel] === 7));
  expect(wrong.length).toBeLessThan(0.3 * data.filter(Boolean).length);
});

test("a first mask may be labelme or COCO, and one that lies among PNG frames is no frame", async () => {
  const png = (data: Uint8Array) => encode({ ...SMALL, channels: 1, data });
  const blank = new Uint8Array(SMALL.width * SMALL.height);
  const image = (id: number, name: string) => ({ id, file_name: name, ...SMALL });
  const box = (id: number, x: number) => ({
    image_id: id,
    category_id: 5,
    segmentation: [[x, 0, x + 2, 0, x + 2, 1, x, 1]],
  });
  const coco = (first: string) =>
    JSON.stringify({
      images: [image(1, "other.png"), image(2, first)],
      categories: [{ id: 5, name: "dog" }],
      annotations: [box(1, 8), box(2, 1)],
    });
  const names = ["Été8.png", "e\u0301te\u03019.png", "ÉTÉ10.png"];
  const at = folderWith({
    ...Object.fromEntries([...names, "first.png"].map((name) => [`frames/${name}`, png(blank)])),
    "coco.json": coco("images/été8.jpg"),
    "others.json": coco("third.png"),
  });
  const start = (mask: string) =>
    startClip(runHere, { frames: at("frames"), project: at("out"), seed: 0, firstMask: at(mask) });
  const { clip, data } = (await start("coco.json")).project;
  expect(clip.files.map(({ name }) => name)).toEqual(names);
  expect(clip.things).toEqual([{ id: 1, name: "dog", colour: null }]);
  expect((await data.get(MASK, clip.fit.firstMask!)).runs).toEqual([
    0,
    1,
    1,
    2,
    0,
    blank.length - 3,
  ]);
  await expect(start("others.json")).rejects.toThrow("none is called Été8.png");
});

test("what cannot be a clip is named, and nothing is written", async () => {
  const { files } = await movingFrames(3);
  const small = await encodeImage({ ...TINY, channels: 1, pixels: new Uint8Array(768) }, "jpeg");
  const at = folderWith({ ...files, "my dog.mp4": "\0\0\0 ftypisom" });
  const refusal = async (...args: string[]) => {
    const { status, stderr } = await runCli(args.length > 0 ? args : CLIP, at());
    expect([status, existsSync(at("out/pairfit-clip.json"))]).toEqual([1, false]);
    return stderr;
  };
  const withFile = async (name: string, bytes: Uint8Array | string) => {
    mkdirSync(at(name, ".."), { recursive: true });
    writeFileSync(at(name), bytes);
    return refusal().finally(() => rmSync(at(name)));
  };
  expect(await withFile("frames/f1.jpg", small)).toMatch(
    "Frame 1, f1.jpg, has 32 × 24 pixels, and the clip has 64 × 36",
  );
  expect(await withFile("frames/f99.jpg", "no photo")).toMatch(/Frame 4: .*f99\.jpg/);
  expect(await withFile("frames/f9.jpeg", files["frames/f9.jpg"])).toMatch("one mask between them");
  expect(await withFile("out/masks/f9.png", "the user's own")).toMatch(
    /f9\.png is an image that Pairfit did not write/,
  );
  expect(await refusal("clip", "my dog.mp4", "-o", "out")).toMatch(
    'my dog.mp4" -qscale:v 2 frames/%05d.jpg',
  );
  expect(await refusal("clip", "out", "-o", "out")).toMatch("holds 0 frames");
  for (let frame = 11; frame <= 10_008; frame++) writeFileSync(at(`frames/f${frame}.jpg`), "");
  expect(await refusal()).toMatch(
    "10,001 frames, and the limit is 10,000. Move those from f10008.jpg on",
  );
});

test.each([
  "a$(b).mp4",
  "a`b`.mp4",
  'a".mp4',
  "-i.mp4",
  "50%a%.mp4",
  "a!b.mp4",
  "http:a.mp4",
  "a;b\n.mp4",
])("the name %j stays out of the line for ffmpeg", (name) =>
  expect(framesCommand(name)).toMatch("-i VIDEO "),
);

test("a second run keeps corrections and other programs' masks, and brings back a mask that is missing", async () => {
  const at = folderWith();
  const project = await squareProject(at("out"));
  const things = [{ id: 1, name: "Square", colour: null }];
  await project.update((clip) =>
    editClip(project.data, clip, { description: "Rename", index: 0, things }),
  );
  renameSync(at("out/frames"), at("frames"));
  expect((await runCli(CLIP, at())).stdout).toMatch(
    "2 moving things in 4 frames (4 from an earlier run)\n  Square: frames 1 to 4",
  );

  rmSync(at("out/masks/1.png"));
  writeFileSync(at("out/masks/2.png"), "retouched");
  expect((await runCli(CLIP, at())).stderr).toMatch(/another program saved .*2\.png/);
  expect([...indicesIn(at("out/masks/1.png"))]).toEqual([
    ...maskOf((x, y) => squareAt(1, x, y)).labels,
  ]);
  expect((await runCli([...CLIP, "--seed", "5"], at())).stderr).toMatch(
    "holds your corrections, of a fit with the seed 0",
  );
  renameSync(at("frames/3.jpg"), at("3.jpg"));
  expect((await runCli(CLIP, at())).stderr).toMatch("of a fit with another frame 4 (3.jpg)");
  expect(readFileSync(at("out/masks/2.png"), "utf8")).toBe("retouched");
  expect((await ClipProject.open(at("out"))).clip.things).toEqual(things);

  renameSync(at("3.jpg"), at("frames/3.jpg"));
  await runCli([...CLIP, "--overwrite"], at());
  expect(readFileSync(at("out/masks/2.png.bak"), "utf8")).toBe("retouched");
  expect(new Set(indicesIn(at("out/masks/2.png")))).toEqual(new Set([0, 1, 3]));
});

test("masks are exported for DAVIS, COCO and COLMAP, whose own are of the stored pixels", async () => {
  const at = folderWith();
  const upright = { width: TINY.height, height: TINY.width };
  await squareProject(at("clip"), (jpeg) => jpegWithExif(jpeg, exifBlock({}, 6)), upright);
  const convert = (...args: string[]) => runCli(["convert", "clip", ...args], at());
  // The second time replaces the first.
  for (const frames of ["2:2", "2:3"]) await convert("davis", "--to", "davis", "--frames", frames);
  expect(readdirSync(at("davis")).filter((name) => name[0] !== ".")).toEqual(["1.png", "2.png"]);
  expect([...indicesIn(at("davis/2.png"))]).toEqual([
    ...maskOf((x, y) => squareAt(2, x, y)).labels,
  ]);

  await convert("colmap", "--to", "colmap-masks");
  const { width, data } = decode(readFileSync(at("colmap/1.jpg.png")));
  expect(width).toBe(upright.width);
  const shown = (pixel: number) =>
    squareAt(1, TINY.width - 1 - Math.floor(pixel / width), pixel % width);
  expect([...data]).toEqual(Array.from(data, (_, pixel) => (shown(pixel) ? 0 : 255)));

  await convert("clip.coco.json");
  const { images, annotations, categories } = JSON.parse(
    readFileSync(at("clip.coco.json"), "utf8"),
  );
  expect([images.length, categories.map(({ id }) => id)]).toEqual([4, [1, 3]]);
  expect(
    annotations
      .filter((it) => it.track_id === 1)
      .map((it) => [it.image_id, it.category_id, ...it.bbox]),
  ).toEqual([0, 1, 2, 3].map((frame) => [frame + 1, 1, 4 + 2 * frame, 4, 8, 8]));
  expect((await convert("clip/frames", "--to", "davis")).stderr).toMatch("the clip's own frames");
  expect((await convert("a.csv", "--frames", "2:9")).stderr).toMatch("no frame 9");
  expect((await convert("a.csv", "--masks", "a.png")).stderr).toMatch("--masks is not for");
  expect((await convert("a.pto")).stderr).toMatch("one of: davis, coco");
});

test("an export says so if a correction is still on its way", async () => {
  const project = join(import.meta.dirname, "../fixtures/clips/version-1");
  const { stderr } = await runCli(["convert", project, "clip.json"], folderWith()());
  expect(stderr).toMatch("a correction was carried only as far as frame 3");
});

test("labelled tracks are read back, with their gaps or, from Hopkins155, without those tracks", async () => {
  const at = folderWith();
  await squareProject(at("clip"));
  const readBack = async (name: string) => {
    expect((await runCli(["convert", "clip", name], at())).stderr).toBe("");
    const { document } = await readPair({ name, bytes: readFileSync(at(name)) });
    return { ...document, labels: [...document.labels], rows: pointsToRows(document.points) };
  };
  for (const name of ["tracks.csv", "tracks.npz"]) {
    const { rows, labels, structures } = await readBack(name);
    expect(labels).toEqual([2, 2, 2, 2, 1, 1, 1, 1, 4]);
    expect([rows[0], rows[7]]).toEqual([
      [5, 5, 7, 5, 9, 5, 11, 5],
      [10, 20, 10, 20, NaN, NaN, 10, 20],
    ]);
    expect(structures.map((it) => it.name)).toEqual(["Background", "Object 1", "Object 3"]);
    // An export may replace an earlier one.
    await readBack(name);
  }
  const { rows, labels } = await readBack("clip_truth.mat");
  expect([labels, rows[5]]).toEqual([
    [2, 2, 2, 2, 1, 1, 1],
    [30.25, 1, 30.25, 1, 30.25, 1, 30.25, 1],
  ]);
});
