import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { FORMATS } from "../../core/formats/formats.ts";
import { parseProject } from "../../core/formats/project/project-file.ts";
import { pointsToRows } from "../../core/points.ts";
import { npz } from "../core/formats/array-files.ts";
import { fixture } from "../core/formats/samples.ts";
import { exifBlock, jpegWithExif } from "../host/fixtures/exif.ts";
import { App } from "./support/app.ts";
import { expect, serve, test } from "./support/fixtures.ts";
import { PLANES, project, table } from "./support/scenes.ts";

const stored = async (...path) => parseProject({ name: "", bytes: await readFile(join(...path)) });

/** By the keyboard alone: Enter in the picker's filter opens what it matches. */
async function openFrom(app, folder, ...files) {
  await folder.write(...files);
  await app.press("Mod+o");
  await app.dialog.getByRole("button", { name: folder.name }).waitFor();
  await app.page.keyboard.type(`${folder.name}\n`);
  await app.dialog.getByText(files[0].name).waitFor();
  await app.page.keyboard.type(".PAIR\n");
  await app.ready();
}

/** At "/" the server would warm its threads up, for work that these tests never ask for. */
const visit = (page, { url }) => page.goto(new URL(`/index.html${url.search}`, url).href);

/** As another tab would. */
const renewCookie = (page, { url }) =>
  page.request.get(new URL(`/api/nothing${url.search}`, url).href);

async function deletePlane(app, label) {
  await app.structure(`Plane ${label}`).click();
  await app.press("0");
  await app.idle();
}

test("work without a file outlasts a reload and a crash, and the file it came from is untouched", async ({
  page,
  scratch,
  folder,
}) => {
  const file = table(PLANES);
  await folder.write(file);
  const app = new App(page);
  let server = await serve(scratch, folder.name, [join(folder.path, file.name)]);
  try {
    await visit(page, server);
    await app.ready();
    await deletePlane(app, 1);
    await expect(app.button("Draft")).toBeVisible();
    await page.reload();
    await expect(app.legend).toHaveCount(3);
    await deletePlane(app, 2);

    await server.stop("SIGKILL");
    await deletePlane(app, 3);
    await expect(app.alert).toContainText("does not answer");
    server = await serve(scratch, folder.name);
    page.on("dialog", (dialog) => dialog.accept());
    await visit(page, server);
    await app.region("Drafts").getByText("scene").click();
    await expect(app.legend).toHaveText([/Plane 3/, /Outliers/]);
    expect(await readFile(join(folder.path, file.name))).toEqual(file.bytes);

    await app.command("back to the start");
    await app.button("Discard scene").click();
    await app.button("Discard").click();
    await expect(app.region("Drafts")).toBeHidden();
  } finally {
    await server.stop();
  }
});

test("a page outlives its server: its work downloads, and saving, masks, motion and photos come back", async ({
  page,
  scratch,
  folder,
  corner,
}) => {
  await folder.write(...corner.files, table(PLANES, "hall.csv"), table(PLANES, "yard.csv"));
  const planes = corner.document.structures.length;
  const app = new App(page);
  app.shown = corner.document;
  let server = await serve(scratch, folder.name, [folder.path]);
  try {
    await visit(page, server);
    await app.masksShown();
    await server.stop("SIGKILL");
    await deletePlane(app, 1);
    await expect(app.region("Camera")).toContainText("does not answer");
    await expect(page.locator(".masks")).toHaveCount(0);
    await app.click(corner.document.labels.indexOf(2));
    const loupe = page.locator(".loupe img").first();
    await loupe.evaluate((image) => (image.src += "&uncached"));
    await app.press("r");
    await expect(app.alert).toHaveCount(2);
    const arrival = page.waitForEvent("download");
    await app.button("Download a copy").click();
    expect((await stored(await (await arrival).path())).structures).toHaveLength(planes - 1);

    server = await serve(scratch, folder.name, [], server.url.port);
    await app.button("Try again").click();
    await expect(app.alert.first()).toContainText("was restarted");
    await renewCookie(page, server);
    await expect(app.button("Saved")).toBeVisible();
    expect((await stored(folder.path, "corner.pairfit")).structures).toHaveLength(planes - 1);
    await app.masksShown();
    await expect(app.alert).toHaveCount(0);
    await expect(app.region("Camera")).not.toContainText("server");
    await expect.poll(() => loupe.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);

    await app.press("d");
    await expect(app.title).toHaveText("hall");
    const pairs = page.getByRole("navigation", { name: "Pairs" }).getByRole("listitem");
    await expect(pairs).toHaveText([/corner\s*edited/, /hall\s*new/, /yard\s*new/]);
    await app.press("a");
    await expect(app.title).toHaveText("corner");
    await expect(app.structure("Plane 2")).toBeVisible();
    await expect(app.structure("Plane 1")).toBeHidden();
  } finally {
    await server.stop();
  }
});

test("edits made during a slow save are sent as one more save", async ({ app }) => {
  await app.open(PLANES);
  const held = [];
  await app.intercept("**/api/edit", (route) =>
    held.push(route) > 1 ? route.continue() : undefined,
  );
  for (const label of [1, 2, 3]) {
    await app.structure(`Plane ${label}`).click();
    await app.press("0");
    await expect.poll(() => held.length).toBe(1);
  }
  await held[0].continue();
  expect((await app.saved()).structures).toEqual([]);
  expect(held).toHaveLength(2);
});

test("a save never overwrites another program's change unasked, and one that fails offers another place", async ({
  app,
  folder,
}) => {
  // Labels that were all set by hand: opening must not fit them, which would be an edit too.
  await openFrom(app, folder, project({ ...PLANES, labelSource: "none", status: "reviewed" }));
  expect((await stored(folder.path, "scene.pairfit")).status).toBe("reviewed");
  await folder.write(project({ ...PLANES, note: "Theirs" }));
  await deletePlane(app, 1);
  await expect(app.button("Not saved")).toBeVisible();
  expect((await stored(folder.path, "scene.pairfit")).note).toBe("Theirs");

  await app.button("Overwrite with mine").click();
  await expect(app.alert).toBeHidden();
  expect((await stored(folder.path, "scene.pairfit")).structures).toHaveLength(2);

  // A save that fails shows a lasting warning, and offers another place.
  await app.press("Mod+z");
  await app.idle();
  await rm(folder.path, { recursive: true });
  await writeFile(folder.path, "A file where the folder was");
  await mkdir(`${folder.path}-spare`);
  await deletePlane(app, 1);
  await deletePlane(app, 2);
  await expect(app.alert).toContainText("scene.pairfit");

  await app.command("back to the start");
  await expect(app.dialog).toContainText("Leave scene unsaved?");
  await app.press("Escape");
  await app.button("Save elsewhere…").click();
  await app.pick(`${folder.name}-spare`);
  await expect(app.dialog.getByText("Nothing here")).toBeVisible();
  await app.button("Save").click();
  await expect(app.button("Saved")).toBeVisible();
  await expect(app.alert).toBeHidden();
  expect((await stored(`${folder.path}-spare`, "scene.pairfit")).structures).toHaveLength(1);
});

test("a lost or changed photo is relinked, and the labels stay", async ({
  appWithoutMasks: app,
  folder,
  corner,
}) => {
  const [file, first, second] = corner.files;
  await openFrom(app, folder, file, first);
  await expect(app.alert).toContainText(`${second.name} was not found`);
  await expect(app.stage.getByRole("img")).toHaveCount(1);

  await folder.write({ ...second, name: "renamed.png" });
  await app.button("Relink…").click();
  await app.pick(folder.name, "renamed.png");
  await app.button("Choose").click();
  await expect(app.stage.getByRole("img", { name: "renamed.png" })).toBeVisible();
  await expect(app.alert).toBeHidden();
  await app.idle();
  const { photos, labels } = await stored(folder.path, file.name);
  expect([photos[1].path, labels]).toEqual(["renamed.png", corner.document.labels]);

  // A photo that was changed is not shown under the labels unasked.
  await app.command("back to the start");
  await folder.write({ name: "renamed.png", bytes: Buffer.concat([second.bytes, Buffer.of(0)]) });
  await app.region("Recent").getByText(file.name).first().click();
  await expect(app.alert).toContainText(/renamed\.png.*changed/);
  await expect(app.stage.getByRole("img")).toHaveCount(1);
  await app.button("Relink…").click();
  await app.pick(folder.name, "renamed.png");
  await app.button("Choose").click();
  await expect(app.alert).toBeHidden();
  expect((await app.saved()).labels).toEqual(corner.document.labels);
});

test("photos are attached to bare matches, which then export in every format", async ({
  appWithoutMasks: app,
  corner,
}) => {
  await app.open(corner.document, [table(corner.document)]);
  await app.drop(...corner.photos);
  await app.button("Attach").click();
  await expect(app.stage.getByRole("img")).toHaveCount(2);
  expect((await app.saved()).labels).toEqual(corner.document.labels);

  await app.page.getByLabel("Focal length in pixels").fill("538");
  await app.press("Enter");
  for (const { title, extensions } of FORMATS.filter((format) => format.write)) {
    const { bytes } = await app.download(`${title} ${extensions[0]}`);
    expect(bytes.length).toBeGreaterThan(500);
    await expect(app.news).toContainText("Exported");
  }

  // A project comes with its photos only if the box is ticked.
  expect((await app.download(/\.pairfit/, "Export", [/the photos/])).name).toMatch(/\.zip$/);
  expect((await app.download(/\.pairfit/)).name).toMatch(/\.pairfit$/);

  // A MAT file opens with its photos and its labels, unfitted.
  const { bytes } = await app.download(/\.mat/);
  await app.drop({ name: "=<i>é.mat", bytes });
  await expect(app.title).toHaveText("=<i>é");
  await expect(app.stage.getByRole("img")).toHaveCount(2);
  await app.press("Shift+R");
  expect(await app.saved()).toMatchObject({ labels: corner.document.labels, labelSource: "file" });
});

test("an export asks before it replaces a file, also one that comes with it", async ({
  appWithoutMasks: app,
  folder,
  corner,
}) => {
  const keypoints = () => readFile(join(folder.path, "corner1.png.txt"), "utf8");
  await folder.write({ name: "corner1.png.txt", bytes: "Old" });
  await app.open(corner.document, corner.files);
  await app.press("Mod+e");
  await app.dialog.getByRole("radio", { name: /COLMAP match list/ }).check();
  await app.button("Save to a folder…").click();
  await app.pick(folder.name);
  await expect(app.dialog.getByText("corner1.png.txt")).toBeVisible();
  await app.button("Save").click();
  await expect(app.dialog).toContainText("corner1.png.txt was saved by another program");
  expect(await keypoints()).toBe("Old");
  await app.button("Replace").click();
  await expect(app.news).toContainText("Exported");
  expect(await keypoints()).toMatch(/^\d+ 128/);

  await folder.write({ name: "corner.csv", bytes: "Old" });
  await app.press("Mod+e");
  await app.dialog.getByRole("radio", { name: /\.csv/ }).check();
  await app.button("Save to a folder…").click();
  await app.pick(folder.name, "corner.csv");
  await app.button("Save").click();
  await expect(app.dialog).toContainText("corner.csv exists already");
  await app.button("Replace").click();
  await expect(app.dialog).toContainText("corner.csv was saved by another program");
  await app.button("Replace").click();
  await expect(app.news).toContainText(/Exported corner.csv.*kept in corner.csv.bak/);
  expect(await readFile(join(folder.path, "corner.csv.bak"), "utf8")).toBe("Old");
  expect(await readFile(join(folder.path, "corner.csv"), "utf8")).toMatch(/^x1,y1,x2,y2,label/);
});

test("hloc's files are dropped together, and turned photos that come later turn the matches", async ({
  app,
  page,
}) => {
  await app.drop(fixture("features.h5"), fixture("matches.h5"));
  await page.getByRole("option", { name: "12 matches" }).click();
  await app.ready();
  const { bytes } = fixture("ramps-progressive.jpg", "photos");
  const photo = (name, orientation) => ({
    name,
    bytes: jpegWithExif(bytes, exifBlock({}, orientation)),
  });
  await expect(page.getByText("names the photo")).toHaveCount(2);
  await app.drop(photo("b_2.jpg", 8), photo("a.jpg", 6));
  await app.button("Attach").click();
  await expect(page.getByText("names the photo")).toHaveCount(0);
  await expect(app.stage.getByRole("img")).toHaveCount(2);
  expect([...(await app.saved()).points.coordinates.subarray(0, 4)]).toEqual([
    21 - 40,
    10,
    50,
    36 - 15,
  ]);
});

test("a table that can be read in two ways asks which, and a file of several pairs offers a choice", async ({
  app,
  page,
}) => {
  const { bytes } = table(PLANES);
  await app.drop({
    name: "odd.csv",
    bytes: Buffer.from(bytes.toString().replace(/^.*/, "a,b,c,d,e").replace(/$/gm, ",1,2,3,4")),
  });
  await expect(app.dialog).toContainText("Name each column under “Columns”");
  await expect(app.dialog).not.toContainText("--");
  await page.getByLabel("Columns").fill("x2,y2,x1,y1,label,-,-,-,-");
  await app.press("Enter");
  await app.ready();
  await app.press("Shift+R");
  const { points, labels } = await app.saved();
  expect([points.coordinates[2], labels]).toEqual([PLANES.points.coordinates[0], PLANES.labels]);

  const controlPoints = (to, count) =>
    Array.from({ length: count }, (_, i) => `c n0 N${to} x${i} y${i * i} X${i + 5} Y${i * i} t0`);
  const images = ["left", "middle", "right"].map((name) => `i w640 h480 f0 v50 n"${name}.jpg"`);
  const lines = [
    "# hugin project file",
    "p f2 w3000 h1500 v360",
    ...images,
    ...controlPoints(1, 6),
    ...controlPoints(2, 9),
  ];
  await app.drop({ name: "panorama.pto", bytes: Buffer.from(lines.join("\n")) });
  await expect(page.getByRole("option")).toHaveCount(2);
  await page.getByRole("combobox").fill("right");
  await app.press("Enter");
  await expect(page.getByText("9 matches", { exact: true })).toBeVisible();
});

test("ambiguous arrays are chosen, and normalised ones mapped onto the photos", async ({
  appWithoutMasks: app,
  corner,
}) => {
  const { width, height } = corner.document.photos[0];
  const rows = pointsToRows(corner.document.points).slice(0, 60);
  const [here, there] = [0, 2].map((at) =>
    rows.map((row) => [(2 * row[at] + 1) / width - 1, (2 * row[at + 1] + 1) / height - 1]),
  );
  const file = npz({ there, here });
  const choose = async () => {
    await app.dialog.getByRole("radio", { name: "here, there" }).check();
    await app.dialog.getByRole("button", { name: "Open" }).click();
    await app.ready();
  };
  const expectPixels = async () => {
    await app.idle();
    const { points } = await app.saved();
    expect(pointsToRows(points)[0]).toEqual(rows[0].map((value) => expect.closeTo(value, 6)));
  };
  await app.drop(file);
  await choose();
  await app.drop(...corner.photos);
  await app.dialog.getByRole("button", { name: "Attach" }).click();
  await app.page.getByRole("button", { name: "Map onto the photos" }).click();
  await expectPixels();

  await app.drop({ ...file, name: "again.npz" }, ...corner.photos);
  await choose();
  await app.page.getByRole("button", { name: "Read options…" }).click();
  await expect(app.dialog.getByLabel("Coordinates")).toHaveValue("-1..1");
  await app.dialog.getByRole("button", { name: "Open" }).click();
  await expect(app.page.getByText("cannot be pixels")).toBeHidden();
  await app.ready();
  await expectPixels();
});
