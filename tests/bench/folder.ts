/**
 * How long a folder of many pairs takes on its first opening: `npm run bench:folder -- <data folder>
 * [pairs] [runs]`. Every run has a new server, data folder and browser, and the folder has no manifest.
 * The pairs are hard links to a few real ones, so the disk's cache is warm.
 */
import { copyFile, link, mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { tmpdir } from "node:os";
import { chromium, type Page } from "@playwright/test";
import { median } from "../../core/order-statistics.ts";
import { findChromium } from "../support/chromium.ts";
import { runCli, startServer } from "../support/run-cli.ts";

const SCENES = ["bus-10-12", "car-turn-10-12", "elephant-10-12", "rhino-10-12"];
/** How long the user takes to choose the folder. */
const CHOOSING_MS = 5000;

const [data, count = "2000", runs = "3"] = process.argv.slice(2);

const scratch = await mkdtemp(join(tmpdir(), "pairfit-folder-"));
const photoOf = (scene: string, view: number) => join(scratch, `${scene}_${view}.jpg`);

async function makeFolder(name: string, withProjects: boolean): Promise<string> {
  const folder = join(scratch, name);
  await mkdir(folder);
  for (let index = 0; index < Number(count); index++) {
    const scene = SCENES[index % SCENES.length];
    const title = `pair${String(index).padStart(4, "0")}`;
    for (const view of [1, 2])
      await link(photoOf(scene, view), join(folder, `${title}_${view}.jpg`));
    if (!withProjects) continue;
    const project = await readFile(join(scratch, `${scene}.pairfit`), "utf8");
    await writeFile(join(folder, `${title}.pairfit`), project.replaceAll(scene, title));
  }
  return folder;
}

/** Milliseconds from the click that chooses the folder, or from the key, until each thing is on the screen. */
async function measure(page: Page, url: string, name: string): Promise<number[]> {
  let start = 0;
  const until = async (condition: () => unknown) => {
    await page.waitForFunction(condition, null, { polling: 20 });
    return performance.now() - start;
  };
  await page.goto(url);
  await page.getByRole("button", { name: "Open a folder…" }).click();
  await page.getByRole("button", { name, exact: true }).click();
  await page.getByText("pair0000_1.jpg").waitFor();
  const choose = await page.getByRole("button", { name: "Choose", exact: true }).boundingBox();
  await pause(CHOOSING_MS);
  start = performance.now();
  await page.mouse.click(choose.x + choose.width / 2, choose.y + choose.height / 2);
  const list = await until(() => document.querySelector("nav[aria-label=Pairs] li"));
  const photos = await until(() => document.querySelector(".photo img")?.naturalWidth);
  const labels = await until(() => /Plane 1|Background/.test(document.body.textContent));
  await until(() => !document.querySelector(".progress"));
  await pause(3000);

  start = performance.now();
  await page.keyboard.press("Shift+O");
  const overview = await until(() => document.querySelector("dialog img")?.naturalWidth);
  const ranked = await until(() => !document.querySelector("dialog progress"));
  const cards = await page.locator("dialog button.choice").count();
  return [list, photos, labels, overview, ranked, cards];
}

async function openOnce(folder: string): Promise<number[]> {
  const server = await startServer([], scratch, await mkdtemp(join(scratch, "home-")));
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu"],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(0);
    return await measure(page, server.url.href, basename(folder));
  } finally {
    await browser.close();
    await server.stop();
  }
}

try {
  for (const scene of SCENES) {
    for (const view of [1, 2]) {
      await copyFile(join(data, "real/video", scene, `view${view}.jpg`), photoOf(scene, view));
    }
    await runCli(["fit", photoOf(scene, 1), photoOf(scene, 2), "-o", `${scene}.pairfit`], scratch);
  }
  console.log("| Folder | List, ms | Photos | Labels | Overview | All ranked | Cards drawn |");
  console.log("| --- | --: | --: | --: | --: | --: | --: |");
  for (const kind of ["pairs of photos", "projects"]) {
    const results: number[][] = [];
    for (let run = 0; run < Number(runs); run++) {
      const folder = await makeFolder(`${kind} ${run}`, kind === "projects");
      results.push(await openOnce(folder));
      await rm(folder, { recursive: true });
    }
    const cells = results[0].map((_, column) =>
      median(results.map((row) => row[column])).toFixed(0),
    );
    console.log(`| ${count} ${kind} | ${cells.join(" | ")} |`);
  }
} finally {
  await rm(scratch, { recursive: true, force: true });
}
