/** How long a step through a fitted clip takes: `npm run bench:window -- --clip <folder of frames>`. */
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { withWindow } from "../browser/support/own-window.ts";
import { spawnCli } from "../support/run-cli.ts";

/** How long the user looks at a frame. */
const LOOKING_MS = 400;

/** From a key until a frame has shown the next photo with its masks, which one document holds. */
const WATCH = `window.waited = new Promise((resolve) => {
  const photos = () => [...document.querySelectorAll(".photo img")];
  const before = photos()[0].src;
  addEventListener("keydown", ({ timeStamp }) => requestAnimationFrame(function look() {
    if (photos()[0].src === before || !photos().every((photo) => photo.complete)) requestAnimationFrame(look);
    else setTimeout(() => resolve(performance.now() - timeStamp));
  }), { once: true, capture: true });
}), 0`;

export async function printSteps(frames: string): Promise<void> {
  await withWindow({}, async (app, folder) => {
    await cp(frames, join(folder, "frames"), { recursive: true });
    const count = JSON.parse(
      (await spawnCli(["clip", "frames", "-o", "clip", "--json"], folder)).stdout,
    ).frames;
    await app.command("folder of frames");
    await app.pick("clip");
    await app.dialog.getByText("masks", { exact: true }).waitFor();
    await app.button("Choose").click();
    await app.region("Timeline").waitFor();
    const protocol = await app.page.context().newCDPSession(app.page);
    await protocol.send("Performance.enable", { timeDomain: "threadTicks" });
    const busy = async () => {
      const { metrics } = await protocol.send("Performance.getMetrics");
      return 1000 * metrics.find(({ name }) => name === "TaskDuration")!.value;
    };

    console.log(
      "| Step | Key to frame, median ms | Worst | Main thread with prefetch, median | Worst |",
    );
    console.log("| --- | --: | --: | --: | --: |");
    for (const [name, key] of [
      ["To the next frame", "d"],
      ["Back, with the matches shown", "a"],
    ]) {
      if (key === "a") await app.press("Shift+K");
      await pause(5 * LOOKING_MS);
      const [waits, costs]: number[][] = [[], []];
      for (let step = 1; step < count; step++) {
        await app.page.evaluate(WATCH);
        const before = await busy();
        await app.press(key);
        waits.push(await app.page.evaluate("window.waited"));
        await pause(LOOKING_MS);
        costs.push((await busy()) - before);
      }
      const cells = [waits, costs].flatMap((times) => {
        times.sort((a, b) => a - b);
        return [times[times.length >> 1], times.at(-1)!].map((ms) => ms.toFixed(1));
      });
      console.log(`| ${[name, ...cells].join(" | ")} |`);
    }
  });
}
