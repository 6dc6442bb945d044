/** How long the open window takes to show labels and strokes: `npm run bench:window -- --waits <data folder>`. */
import { copyFile, mkdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { median } from "../../core/order-statistics.ts";
import type { App } from "../browser/support/app.ts";
import { withWindow } from "../browser/support/own-window.ts";
import { nativeScript } from "./speed/native.ts";

const SCENES = ["bus-10-12", "bus-25-30", "car-turn-10-12", "elephant-10-12", "rhino-10-12"];
const NAMES = ["view1.jpg", "view2.jpg"];
const RUNS = 5;

/** How long the user takes to choose files, and looks at a pair. */
const [CHOOSING_MS, LOOKING_MS] = [5000, 2500];

/** From the drop or key of `act` until a frame has shown other photos, with their structures. */
async function waitAfter(app: App, act: () => Promise<unknown>): Promise<number> {
  await app.page.evaluate(`window.waited = new Promise((resolve) => {
    const photos = () => [...document.querySelectorAll(".photo img")];
    const before = photos()[0]?.src;
    const watch = ({ timeStamp }) => (function look() {
      const isShown = photos().length > 0 && photos()[0].src !== before &&
        photos().every((photo) => photo.complete) && !document.querySelector(".progress") &&
        /Plane 1|Background/.test(document.body.textContent);
      if (isShown) requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      else setTimeout(look, 4);
    })();
    for (const type of ["drop", "keydown"]) addEventListener(type, watch, { once: true, capture: true });
  }), 0`);
  await act();
  return app.page.evaluate("window.waited");
}

/** From the end of each of some strokes of the smart brush until a frame has shown its fill, and both masks. */
async function strokeWaits(app: App): Promise<number[][]> {
  await app.press("Shift+B");
  const { x, y, width, height } = await app.sheet(0);
  const waits = [];
  for (const share of [0.2, 0.5, 0.8]) {
    await pause(LOOKING_MS);
    await app.page
      .evaluate(`window.waited = Promise.all([":not(:has(~ g .filled))", ""].map((also) => new Promise((resolve) => {
      addEventListener("pointerup", ({ timeStamp }) => setTimeout(function look() {
        if (document.querySelector(".masks").matches("[aria-busy=true]" + also)) setTimeout(look, 4);
        else requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
      }), { once: true, capture: true });
    }))), 0`);
    await app.drag([0.7, 0.8].map((down) => ({ x: x + share * width, y: y + down * height })));
    waits.push(await app.page.evaluate("window.waited"));
  }
  return waits;
}

export async function printWaits(data: string): Promise<void> {
  const photosOf = (scene: string) => NAMES.map((name) => join(data, "real/video", scene, name));
  const bus = photosOf(SCENES[0]);
  const files = await Promise.all(
    bus.map(async (path, view) => ({ name: NAMES[view], bytes: await readFile(path) })),
  );
  const [drops, scripts, steps]: number[][] = [[], [], []];
  const strokes: number[][] = [];
  for (let run = 0; run < RUNS; run++) {
    await withWindow({}, async (app) => {
      await pause(CHOOSING_MS);
      drops.push(await waitAfter(app, () => app.drop(...files)));
      await pause(LOOKING_MS);
      strokes.push(...(await strokeWaits(app)));
    });
    scripts.push(nativeScript(bus, DEFAULT_MATCH_SETTINGS).ms);
  }
  await withWindow({}, async (app, folder) => {
    await mkdir(join(folder, "set"));
    for (const scene of SCENES) {
      for (const [view, path] of photosOf(scene).entries()) {
        await copyFile(path, join(folder, "set", `${scene}_${"ab"[view]}.jpg`));
      }
    }
    await app.button("Open a folder…").click();
    await app.pick("set");
    await app.dialog.getByText(`${SCENES[0]}_a.jpg`).waitFor();
    await app.button("Choose").click();
    await app.legend.getByText(/^(Plane 1|Background)$/).waitFor();
    while (steps.length < SCENES.length - 1) {
      await pause(LOOKING_MS);
      steps.push(await waitAfter(app, () => app.press("d")));
    }
  });
  const [drop, script, step] = [drops, scripts, steps].map(median);
  console.log("| Wait | Pairfit, ms | Native script, ms | Ratio |\n| --- | --: | --: | --: |");
  const cells = [drop.toFixed(0), script.toFixed(0), (drop / script).toFixed(2)];
  console.log(`| \`${SCENES[0]}\` dropped, to labels shown | ${cells.join(" | ")} |`);
  ["its fill", "both masks"].forEach((what, at) => {
    const wait = median(strokes.map((waits) => waits[at]));
    console.log(`| A stroke, to ${what} shown | ${wait.toFixed(0)} | | |`);
  });
  console.log(`| The next pair of a folder | ${step.toFixed(0)} | | |`);
}
