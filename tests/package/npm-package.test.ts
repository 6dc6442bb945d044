/** Installs what `npm pack` makes into a project of its own, and uses it as a user would. */
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { generateLines } from "../../core/synthetic/generate-shapes.ts";
import manifest from "../../package.json" with { type: "json" };
import { serverClient } from "../support/api-client.ts";
import { findChromium } from "../support/chromium.ts";
import { writeCornerPhotos } from "../support/demo-photos.ts";
import { examplesOf } from "../support/manual.ts";
import { node, ROOT, scratchFolder } from "./scratch.ts";

const project = scratchFolder();
const npm = (...args: string[]) => node([process.env.npm_execpath!, ...args], project);

beforeAll(async () => {
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  await npm("pack", ROOT);
  const tarball = readdirSync(project).find((name) => name.endsWith(".tgz"))!;
  await npm("install", "--prefer-offline", "--no-audit", `./${tarball}`);

  const rows = pointsToRows(generateLines({ count: 3 }).points);
  writeFileSync(
    join(project, "use.ts"),
    `import { fit, type FitReport } from "pairfit";
    const report: FitReport = fit(${JSON.stringify(rows)}, { model: "line" });
    const labels: readonly number[] = report.labels;
    console.log(JSON.stringify({ lines: report.structures.length, labels }));
    // @ts-expect-error: there is no such model.
    void (() => fit([], { model: "ellipse" }));`,
  );
  const examples = examplesOf("docs/library.md", "js").map((code, index) => {
    writeFileSync(join(project, `example${index}.ts`), code);
    return `example${index}.ts`;
  });
  expect(examples).toHaveLength(2);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const flags = ["--strict", "--skipDefaultLibCheck", "--module", "nodenext"];
  await node([tsc, ...flags, "use.ts", ...examples], project);
});

test("pairfit fit a.jpg b.jpg, and the manual's example for Node, which is typed", async () => {
  await writeCornerPhotos(project);
  const args = ["pairfit", "fit", "a.jpg", "b.jpg", "--json"];
  const { structures, labels } = JSON.parse(await npm("exec", "--offline", "--", ...args));
  expect(structures.length).toBeGreaterThanOrEqual(4);

  const printed = await node(["example0.js"], project);
  expect(printed).toMatch(new RegExp(`^Plane 1: ${structures[0].size} matches, \\d{5} pixels`));
  expect(printed).toMatch(/The camera rotated \d+(\.\d)?° left/);
  expect(printed).toContain(`${labels.length} labels were saved`);
});

test("the manual's example for rows prints what it says", async () => {
  const [, promised] = /\/\/ (.*)\n$/.exec(examplesOf("docs/library.md", "js")[1])!;
  expect((await node(["example1.js"], project)).trim()).toBe(promised);
});

test("pairfit serve", async () => {
  const bin = join(project, "node_modules/pairfit", manifest.bin.pairfit);
  const server = spawn(process.execPath, [bin, "serve", "--no-open", "--port", "0"], {
    cwd: project,
    env: { ...process.env, PAIRFIT_HOME: join(project, "home") },
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void server.kill());
  const [url] = await once(createInterface(server.stdout), "line");

  const api = serverClient(new URL(url));
  const { demos } = await api.call("start", {});
  expect((await api.openPair(demos[0])).document.photos[1]).toMatchObject({ name: "corner2.png" });
  const page = await newPage();
  await page.goto(url);
  await page.getByText(demos[0].title).waitFor();
  expect(await page.title()).toContain("Pairfit");
});

test("the library is typed, and gives the same labels in Node and in a browser", async () => {
  const inNode = JSON.parse(await node(["use.js"], project));
  expect(inNode.lines).toBe(3);

  const entryPoints = [join(project, "use.js")];
  const bundle = await build({ entryPoints, bundle: true, platform: "browser", write: false });
  const page = await newPage();
  const logged = page.waitForEvent("console");
  await page.addScriptTag({ content: bundle.outputFiles[0].text });
  expect(JSON.parse((await logged).text())).toEqual(inNode);
});

async function newPage() {
  const browser = await chromium.launch({ executablePath: findChromium() });
  onTestFinished(() => browser.close());
  return browser.newPage();
}
