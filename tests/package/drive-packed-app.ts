/**
 * Runs in a Node of its own, beside a packed app whose `electron` is the stand-in. It does what the
 * window does with each set of files in its argument, and prints what came of it.
 */
import { pathToFileURL } from "node:url";
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import { becomeReady } from "../electron/stand-in/desktop.ts";
import { app, system } from "../electron/stand-in/electron.ts";

const [main, photos, others]: [string, string[], string[]] = JSON.parse(process.argv.pop()!);
await import(pathToFileURL(main).href);
const { api, bridge } = await becomeReady();

const page = await (await api.send("/")).text();
const assets = [...page.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, path]) => api.send(path));
const assetStatuses = (await Promise.all(assets)).map(({ status }) => status);

system.answers = [photos, ...others.map((path) => [path])];
const { id: pair, document, history } = await api.openPair(...(await bridge.chooseToOpen("files")));
const { points } = await api.job("match", {
  frames: [
    { photo: document.photos[0]!.sha256, ignored: null },
    { photo: document.photos[1]!.sha256, ignored: null },
  ],
  settings: DEFAULT_MATCH_SETTINGS,
});
const { structures } = await api.job("fit", {
  points,
  model: "homography",
  settings: document.fitSettings,
});

const { download } = await api.job("export", { pair, document, history, format: "png" });
const figure = Buffer.from(await (await api.send(download!)).arrayBuffer()).toString(
  "latin1",
  0,
  4,
);

const opened = [];
while (system.answers.length > 0) {
  const files = (await bridge.chooseToOpen("files")).map(({ id }) => id);
  opened.push((await api.call("open", { files })).kind);
}

const demo = (await api.openPair((await api.call("start", {})).demos[0])).document.photos[1]?.name;

console.log(JSON.stringify({ demo, assetStatuses, planes: structures.length, opened, figure }));
// The process must now end by itself, with no thread left running.
app.quit();
