import { Hono } from "hono";
import { join } from "node:path";
import type { ChosenFile, Failure } from "./contract.ts";
import { apiRoutes, describeFailure } from "./routes.ts";
import { windowFiles, windowPolicy } from "./window-files.ts";
import { BUILT_FOLDER } from "../built-folder.ts";
import { kindByName } from "../storage/files/file-kind.ts";
import { defaultDataFolder } from "../storage/data-folder.ts";
import type { RecentEntry } from "../storage/recent-files.ts";
import { Lanes } from "../workers/lanes.ts";
import { workerScript } from "../workers/pool.ts";
import { createWorkspace } from "./workspace/workspace.ts";

export interface HostOptions {
  /** To open at the start. */
  readonly files?: readonly string[];
  /** The folders that the browser's picker may show. The desktop, with its dialogs, needs none. */
  readonly roots?: readonly string[];
  /** Holds `host/worker.js` and `renderer/`. */
  readonly builtFolder?: string;
  /** Holds drafts and the recent list. The default is `PAIRFIT_HOME`, or the user's data folder. */
  readonly dataFolder?: string;
  /** Threads that outlast this host. By default it starts its own, and ends them when it closes. */
  readonly lanes?: Lanes;
}

export interface Host {
  /** Answers the API and serves the window. It trusts the caller: a server must guard it. */
  handle(request: Request): Promise<Response>;
  /** Lets the window open files or folders that the user picked natively. */
  choose(paths: readonly string[]): Promise<ChosenFile[]>;
  /** Lets the window write the file that the user named in a native save dialog. */
  chooseTarget(path: string): Promise<ChosenFile>;
  /** The files, folders and pairs of photos that were opened last. */
  recentEntries(): Promise<RecentEntry[]>;
  clearRecent(): Promise<void>;
  onRecentChange(listener: (entries: RecentEntry[]) => void): void;
  /** Finishes the saves under way, and ends the threads. */
  close(): Promise<void>;
}

export function createHost(options: HostOptions = {}): Host {
  const {
    files = [],
    roots = [],
    builtFolder = BUILT_FOLDER,
    dataFolder = defaultDataFolder(),
    lanes = new Lanes(workerScript(builtFolder)),
  } = options;
  const workspace = createWorkspace({
    files,
    roots,
    dataFolder,
    builtFolder,
    lanes,
  });
  const { grants, pairs, recent } = workspace;

  const app = new Hono()
    .use(windowPolicy())
    .route("/api", apiRoutes(workspace))
    .get("/", (_context, next) => {
      lanes.warmUp(files.every((file) => (kindByName(file) ?? "photo") === "photo"));
      return next();
    })
    .get("*", windowFiles(join(builtFolder, "renderer")))
    .notFound((context) =>
      context.json({ message: "Pairfit has no such page." } satisfies Failure, 404),
    )
    .onError((error, context) => {
      const { message, status } = describeFailure(error);
      return context.json({ message } satisfies Failure, status);
    });

  return {
    handle: async (request) => app.fetch(request),
    choose: (paths) => Promise.all(paths.map((path) => grants.addPath("named", path))),
    chooseTarget: (path) => grants.addPath("target", path),
    recentEntries: () => recent.entries(),
    clearRecent: () => recent.clear(),
    onRecentChange: (listener) => recent.onChange(listener),
    async close() {
      await Promise.all([pairs.saved(), workspace.clips.saved()]);
      if (!options.lanes) await lanes.close();
    },
  };
}
