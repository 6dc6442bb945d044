import { rm } from "node:fs/promises";
import { expect, test } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { BUILT_FOLDER } from "../../host/built-folder.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { Pair } from "../../host/library/index.ts";
import { loadDemo } from "../../host/storage/load-demo.ts";
import { pixelsOf } from "../../host/storage/photos/photo-file.ts";
import { renderPair } from "../../scripts/demos/photos/render-pair.ts";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { projectAt } from "./fixtures/projects.ts";
import { testHost } from "./fixtures/test-host.ts";

test("demos open unlabelled: points with their true labels to compare with, or two photos", async () => {
  const api = testHost();
  const { demos } = await api.call("start", {});
  const [circles, table] = await Promise.all(
    ["Four circles", "Kitchen table"].map((title) =>
      api.openPair(demos.find((demo) => demo.title === title)!),
    ),
  );
  expect(circles.document).toMatchObject({ model: "circle", labelSource: "none" });
  expect(new Set(circles.document.reference)).toEqual(new Set([0, 1, 2, 3, 4]));
  expect(table.document).toMatchObject({ model: "fundamental", points: { count: 0 } });
  expect((await api.send(`/api/photos/${table.document.photos[1]!.sha256}?size=64`)).ok).toBe(true);
  const picture = await api.send(`/api/thumbnails/${demos.at(-1)!.id}`);
  expect(picture.headers.get("Content-Type")).toBe("image/jpeg");
});

test("a demo's photos are the renderer's pixels exactly, and have no path into the app", async () => {
  const { photos, document } = await loadDemo({ builtFolder: BUILT_FOLDER, id: "crates" });
  const { images, focal } = renderPair("crates", { width: photos[1]!.width });
  const { image } = await pixelsOf(photos[1]!);
  expect(Buffer.compare(image.pixels, images[1].pixels)).toBe(0);
  expect(document.focal).toEqual(focal);
  expect(photos[1]!.source).toMatchObject({ name: "crates2.png", path: null });
});

test("the robot is found by optical flow, and not with --no-flow, also in a project", async () => {
  const { images, trueLabel } = renderPair("sweeper", { width: 480 });
  const [a, b] = await Promise.all(images.map((image) => encodeImage(image, "png")));
  const at = folderWith({ "a.png": a, "b.png": b });
  const fit = async (output: string, ...args: string[]) => {
    await runCli(["fit", ...args, "--model", "fundamental", "-o", output], at());
    return projectAt(at(output)).document;
  };
  const plain = await fit("sift.pairfit", "a.png", "b.png", "--no-flow");
  expect([plain.structures.length, plain.matchSettings.flow]).toEqual([1, false]);

  const tracked = await fit("flow.pairfit", "sift.pairfit", "--flow");
  expect(tracked.structures.map(({ background }) => background)).toEqual([true, undefined]);
  const robot = pointsToRows(tracked.points).filter((_, row) => tracked.labels[row] === 2);
  const right = robot.filter((match) => trueLabel(...match) === 2);
  expect(right.length / robot.length).toBeGreaterThan(0.8);

  // Without its photos a project is fitted as a file of matches is.
  await rm(at("b.png"));
  const alone = await Pair.read(at("flow.pairfit"));
  expect((await alone.fit()).points).toHaveLength(tracked.points.count);
  expect((await alone.fit({ flow: false })).points).toEqual(pointsToRows(plain.points));
});
