/** The page's state, with a real host behind its `fetch`. */
import { readFileSync } from "node:fs";
import { vi } from "vitest";
import { readProject, serialiseProject } from "../../core/formats/project/project-file.ts";
import { FRESH_HISTORY } from "../../core/project/history.ts";
import { matches } from "../browser/support/scenes.ts";
import { folderWith } from "../host/fixtures/files.ts";
import { testHost } from "../host/fixtures/test-host.ts";

vi.stubGlobal("localStorage", { getItem: () => null, setItem: () => {} });
vi.stubGlobal("window", {});
const { EditedPair } = await import("../../renderer/state/edited-pair.svelte.ts");

export async function openPage(document = matches("homography")) {
  const path = folderWith({ "p.pairfit": serialiseProject(document, FRESH_HISTORY) })("p.pairfit");
  const page = {
    path,
    api: testHost(),
    sent: [] as { route: string; bytes: number }[],
    /** The host does the next thing that it is asked, but its answer does not arrive. */
    losesAnswer: false,
    open: async () => new EditedPair(await page.api.openPaths(path), { files: [] }),
    restart: () => (page.api = testHost({ dataFolder: page.api.dataFolder })),
    stored: () => readProject({ name: "p.pairfit", bytes: readFileSync(path) }),
  };
  vi.stubGlobal("fetch", async (route: string, init: RequestInit) => {
    page.sent.push({ route, bytes: String(init.body).length });
    const response = await page.api.send(route, init);
    if (!page.losesAnswer) return response;
    page.losesAnswer = false;
    throw new TypeError("fetch failed");
  });
  return { page, pair: await page.open() };
}
