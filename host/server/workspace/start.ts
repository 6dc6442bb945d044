import { DEMOS } from "../../demos.ts";
import packageJson from "../../../package.json" with { type: "json" };
import type { Start } from "../contract.ts";
import { describeFormat, WRITABLE } from "./exports.ts";
import type { Workspace } from "./workspace.ts";

export async function start(workspace: Workspace): Promise<Start> {
  const { grants, startFiles, recent, drafts, clipDrafts } = workspace;
  const stored = [...(await drafts.list()), ...(await clipDrafts.list())];
  return {
    version: packageJson.version,
    files: await Promise.all(startFiles.map((path) => grants.addPath("named", path))),
    recent: await Promise.all((await recent.entries()).map((paths) => grants.addRecent(paths))),
    drafts: stored.sort((a, b) => b.savedAt - a.savedAt).map((draft) => grants.addDraft(draft)),
    demos: DEMOS.map(({ id: name, title, description, guide, shows, shapes }) => ({
      id: grants.add({ kind: "demo", name }),
      title,
      description,
      guide,
      shows,
      shapes,
    })),
    exportFormats: WRITABLE.map(describeFormat),
  };
}
