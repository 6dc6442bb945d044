import { expect, test } from "vitest";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { DEFAULT_FIT_SETTINGS } from "../../core/hf/settings.ts";
import { pointsFromRows, pointsToRows } from "../../core/points.ts";
import { encodeWire } from "../../core/wire.ts";
import { decodePhoto } from "../../host/images/decode.ts";
import { encodeImage } from "../../host/images/encode.ts";
import {
  blankPhoto,
  HEIGHT,
  matchRows,
  photoPair,
  SHIFTS,
  table,
  WIDTH,
} from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const [first, second] = photoPair();
const settings = DEFAULT_MATCH_SETTINGS;

async function openPhotos(api, files) {
  const uploads = Object.entries(files).map(([name, bytes]) => api.upload(name, bytes));
  const { document } = await api.openPair(...(await Promise.all(uploads)));
  return document.photos.map(({ sha256 }) => sha256);
}

const framesOf = (photos, ignored = [null, null]) =>
  photos.map((photo, view) => ({ photo, ignored: ignored[view] }));

function fitInput(size) {
  const points = pointsFromRows(
    matchRows(size, size).map((row) => row.slice(0, 4)),
    4,
  );
  return { points, model: "homography", settings: DEFAULT_FIT_SETTINGS };
}

test("two photos are shown, matched with steady progress, fitted, snapped to and searched again", async () => {
  const api = testHost();
  const photos = await openPhotos(api, { "a.pgm": first, "b.pgm": second });
  const response = await api.send(`/api/photos/${photos[0]}?region=10,2,3,1`);
  const { image } = await decodePhoto({
    name: "shown",
    bytes: new Uint8Array(await response.arrayBuffer()),
  });
  const row = first.subarray(first.indexOf("255\n") + 4 + 2 * WIDTH);
  expect([...image.pixels]).toEqual([...row.subarray(10, 13)]);
  expect((await api.send(`/api/photos/${photos[0]}?region=0,0,999,1`)).status).toBe(422);

  const events = await api.events("match", { frames: framesOf(photos), settings });
  const { points } = events.pop().output;
  const fractions = events.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(events.map(({ stage }) => stage)).toContain("Finding keypoints");

  const { labels, structures } = await api.job("fit", { ...fitInput(0), points });
  const shifts = structures.map(({ label }) => {
    const [x1, y1, x2, y2] = pointsToRows(points)[labels.indexOf(label)];
    return [Math.round(x2 - x1), Math.round(y2 - y1)];
  });
  expect(shifts.sort((a, b) => a[0] - b[0])).toEqual(SHIFTS);

  const [dx, dy] = SHIFTS[0];
  const snap = await api.job("snap", { photos, point: [60, 80], guess: [63 + dx, 78 + dy] });
  expect(snap).toEqual({
    snapped: true,
    point: [expect.closeTo(60 + dx, 0), expect.closeTo(80 + dy, 0)],
  });

  const [fitted] = structures;
  const half = pointsToRows(points).filter((_, row) => labels[row] === fitted.label && row % 2);
  const known = { points: pointsFromRows(half, 4), labels: new Int32Array(half.length).fill(1) };
  const search = {
    frames: framesOf(photos),
    settings,
    model: "homography",
    structures: [{ label: 1, fitted }],
    ...known,
  };
  const more = await api.job("findMore", search);
  expect(more.points.count).toBeGreaterThan(half.length / 2);

  // The features of the whole photos are remembered by now, and must not be used.
  const frames = framesOf(photos, [{ width: 1, height: 2, runs: [1, 1] }, null]);
  for (const job of ["match", "findMore"]) {
    const heights = pointsToRows((await api.job(job, { ...search, frames })).points).map(
      ([, y1]) => y1,
    );
    expect(heights.length).toBeGreaterThan(5);
    expect(Math.max(...heights)).toBeLessThan(HEIGHT / 2);
  }
});

test("each bad pair of photos gets a sentence that says what to try", async () => {
  const api = testHost();
  const match = async (files, ratio = settings.ratio) =>
    api.job("match", {
      frames: framesOf(await openPhotos(api, files)),
      settings: { ...settings, ratio, tilts: "off" },
    });
  const png = await encodeImage((await decodePhoto({ name: "a", bytes: first })).image, "png");

  await expect(openPhotos(api, { "a.pgm": first, "text.jpg": "hello" })).rejects.toThrow(
    /^text\.jpg /,
  );
  await expect(
    openPhotos(api, { "a.pgm": first, "cut.png": png.subarray(0, 9000) }),
  ).rejects.toThrow(/^cut\.png /);
  await expect(openPhotos(api, { "a.pgm": first, "b.pgm": first })).rejects.toThrow(
    "are the same photo. Choose",
  );
  await expect(match({ "a.pgm": first, "a.png": png })).rejects.toThrow("are the same photo");
  await expect(match({ "a.pgm": first, "grey.pgm": blankPhoto() })).rejects.toThrow(
    "grey.pgm has no detail",
  );
  await expect(match({ "a.pgm": first, "other.pgm": photoPair(2)[0] }, 0.4)).rejects.toThrow(
    "too few to fit",
  );
});

test("a job ends when it is cancelled, even by a cancel that came first, and the next one runs", async () => {
  const api = testHost();
  const body = encodeWire({ job: "long", input: fitInput(20_000) });
  const response = await api.send("/api/jobs/fit", { method: "POST", body });
  await api.call("cancel", { job: "long" });
  expect((await response.text()).trim().split("\n").at(-1)).toBe(encodeWire({ kind: "cancelled" }));

  await api.call("cancel", { job: "late" });
  expect(await api.events("fit", fitInput(40), "late")).toEqual([{ kind: "cancelled" }]);
  expect((await api.job("fit", fitInput(40))).structures).toHaveLength(2);
});

test("a request that breaks the contract is refused, with the field named", async () => {
  const api = testHost();
  await expect(api.job("fit", { ...fitInput(5), model: "cone" })).rejects.toThrow("(model: ");
  const locks = { labels: new Int32Array(2), locked: new Uint8Array(2) };
  await expect(api.job("fit", { ...fitInput(5), locks })).rejects.toThrow("each row");
  const { id: pair, document, history } = await api.openPair(await api.upload("a.csv", table()));
  const save = (fields) =>
    api.call("save", { pair, history, document: { ...document, ...fields } });
  await expect(save({ ids: document.ids.toReversed() })).rejects.toThrow("a rising id");
  await expect(save({ maskStrokes: undefined })).rejects.toThrow("document.maskStrokes");
  expect((await api.send("/api/open", { method: "POST", body: "{" })).status).toBe(400);
  expect((await api.send("/api/constructor", { method: "POST", body: "{}" })).status).toBe(404);
});
