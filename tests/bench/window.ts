/**
 * The window's cost for each frame of a gesture, and for an edit: `npm run bench:window [matches…]`.
 * Chromium reports the processor time of the page's main thread. "Input to frame" is clock time, from
 * the key or pointer event until the frame that shows its effect is drawn, and needs an idle machine.
 */
import { renderPair } from "../../scripts/demos/photos/render-pair.ts";
import { encodeImage } from "../../host/images/encode.ts";
import type { App } from "../browser/support/app.ts";
import { withWindow } from "../browser/support/own-window.ts";
import { matches, table } from "../browser/support/scenes.ts";
import { printSteps } from "./window-steps.ts";
import { printWaits } from "./window-waits.ts";

if (process.argv[2] === "--waits") {
  await printWaits(process.argv[3]);
  process.exit();
}

if (process.argv[2] === "--clip") {
  await printSteps(process.argv[3]);
  process.exit();
}

const COUNTS =
  process.argv.length > 2 ? process.argv.slice(2).map(Number) : [2000, 20_000, 200_000];
const STEPS = 30;
const WARM_UP_STEPS = 5;

/** A ring of places over the first photo. */
const around = (step: number) =>
  [310 + 150 * Math.cos(step / 6), 385 + 130 * Math.sin(step / 6)] as const;

/** Only `step` is measured. */
function gestures(app: App) {
  const { mouse } = app.page;
  const dragWith = (...keys: string[]) => ({
    async begin() {
      await app.press(...keys);
      await mouse.move(...around(-1));
      await mouse.down();
    },
    step: (step: number) => mouse.move(...around(step)),
  });
  return {
    Hover: { begin: () => app.press("v"), step: (step: number) => mouse.move(...around(step)) },
    Pan: dragWith("h"),
    Zoom: {
      begin: () => mouse.move(...around(0)),
      step: (step: number) => mouse.wheel(0, step % 20 < 10 ? -100 : 100),
    },
    Lasso: dragWith("l"),
    Brush: dragWith("b"),
    "Pan with match lines": dragWith("h", "c"),
    "Edit, re-fit and save": {
      async begin() {
        await app.press("c", "c", "v");
        await app.structure("Plane 1").click();
        await app.press("Escape");
      },
      prepare: (step: number) =>
        app.drag([0, 30].map((by) => ({ x: around(step)[0] + by, y: around(step)[1] + by }))),
      step: (step: number) => app.press(String(1 + (step % 2))).then(() => app.idle()),
    },
  };
}

/** Runs in the page. A task that a frame's callback starts comes after that frame is drawn. */
function timeInputs() {
  for (const type of ["keydown", "pointermove", "wheel"]) {
    addEventListener(type, ({ timeStamp }) =>
      requestAnimationFrame(() =>
        setTimeout(() => (window.inputToFrame = performance.now() - timeStamp)),
      ),
    );
  }
}

async function measure(app: App, count: number) {
  const protocol = await app.page.context().newCDPSession(app.page);
  await protocol.send("Performance.enable", { timeDomain: "threadTicks" });
  await app.page.evaluate(timeInputs);
  const clocks = async () => {
    await app.nextFrame();
    const { metrics } = await protocol.send("Performance.getMetrics");
    return ["ScriptDuration", "TaskDuration"].map(
      (name) => 1000 * metrics.find((it) => it.name === name)!.value,
    );
  };

  for (const [name, gesture] of Object.entries(gestures(app))) {
    const costs: number[][] = [];
    await gesture.begin();
    for (let step = 0; step < WARM_UP_STEPS + STEPS; step++) {
      await gesture.prepare?.(step);
      const before = await clocks();
      await gesture.step(step);
      const spent = (await clocks()).map((clock, which) => clock - before[which]);
      costs.push([...spent, await app.page.evaluate(() => window.inputToFrame)]);
    }
    await app.page.mouse.up();
    await app.press("Escape", "f");
    const cells = [0, 1, 2].flatMap((which) => {
      const sorted = costs
        .slice(WARM_UP_STEPS)
        .map((cost) => cost[which])
        .sort((a, b) => a - b);
      return [0.5, 0.9].map((share) => sorted[Math.floor(share * STEPS)].toFixed(1));
    });
    console.log(`| ${[count.toLocaleString("en"), name, ...cells].join(" | ")} |`);
  }
}

const photos = await Promise.all(
  renderPair("corner").images.map(async (image, view) => ({
    name: `${view + 1}.png`,
    bytes: await encodeImage(image, "png"),
  })),
);

console.log(
  "| Matches | Work | Script, median ms | 90th | Main thread, median | 90th | Input to frame, median | 90th |",
);
console.log("| ---: | --- | ---: | ---: | ---: | ---: | ---: | ---: |");
for (const count of COUNTS) {
  const sizes = [0.35, 0.25, 0.12, 0.08].map((share) => share * count);
  const scene = matches("homography", { sizes, outlierShare: 0.2 });
  await withWindow({}, async (app) => {
    await app.drop(table(scene), ...photos);
    await app.structure("Plane 1").waitFor();
    await measure(app, scene.points.count);
  });
}
