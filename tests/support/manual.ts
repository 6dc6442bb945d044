/** The manual's examples, and a folder that holds the files which they name. */
import { execFile } from "node:child_process";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { encode } from "fast-png";
import { formatFor, readPair } from "../../core/formats/formats.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { renderPair } from "../../scripts/demos/photos/render-pair.ts";
import { movingFrames } from "../host/fixtures/clips.ts";
import { folderWith } from "../host/fixtures/files.ts";
import { CLI, runCli } from "./run-cli.ts";
import { matchRows, table } from "../host/fixtures/samples.ts";

export const ROOT = join(import.meta.dirname, "../..");

export const PAGES = [
  "README.md",
  "CHANGELOG.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export const textOfPage = (page: string) => readFileSync(join(ROOT, page), "utf8");

/** Every block of code, in the order of the pages. */
export const EXAMPLES = PAGES.flatMap((page) =>
  [...textOfPage(page).matchAll(/^```(\w*)\n(.*?)^```/gms)].map(([, language, code]) => ({
    page,
    language,
    code,
  })),
);

export const examplesOf = (page: string, language: string) =>
  EXAMPLES.filter((it) => it.page === page && it.language === language).map(({ code }) => code);

/** The commands of a page's shell blocks. */
export const commandsOf = (page: string) =>
  examplesOf(page, "sh").flatMap((code) => code.replaceAll("\\\n", " ").trim().split("\n"));

let files: Promise<Record<string, string | Uint8Array>> | undefined;

async function exampleFiles() {
  const { images } = renderPair("corner", { width: 400 });
  const [first, second] = await Promise.all(images.map((image) => encodeImage(image, "jpeg")));
  const { document } = await readPair({ name: "scene.csv", bytes: Buffer.from(table()) });
  const request = { name: "scene.mat", document, photos: [null, null] };
  const [{ bytes: mat }] = (await formatFor(request.name).write(request)).files;
  const clip = await movingFrames(3);
  return {
    "a.jpg": first,
    "b.jpg": second,
    "photos/corner1.jpg": first,
    "photos/corner2.jpg": second,
    ...clip.files,
    "first.png": encode({
      ...clip.truthOf(0),
      channels: 1,
      data: new Uint8Array(clip.truthOf(0).labels),
    }),
    "matches.csv": table(),
    "scene.mat": mat,
    "scenes/scene.mat": mat,
    "ours/scene.txt": matchRows()
      .map((row) => row[4])
      .join("\n"),
    "ransac/scene.csv": table(),
    "database.db": readFileSync(join(ROOT, "tests/fixtures/formats/colmap.db")),
    "database.db-wal": readFileSync(join(ROOT, "tests/fixtures/formats/colmap.db-wal")),
    "bin/pairfit": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
  };
}

/** A reader's folder for one test, with `pairfit` on the path and no display. */
export async function readersFolder() {
  const at = folderWith(await (files ??= exampleFiles()));
  chmodSync(at("bin/pairfit"), 0o755);
  const options = {
    cwd: at(),
    env: {
      ...process.env,
      PATH: at("bin") + delimiter + process.env.PATH,
      PAIRFIT_HOME: at("home"),
      DISPLAY: "",
      WAYLAND_DISPLAY: "",
      QT_QPA_PLATFORM: "offscreen",
    },
  };
  /** Rejects unless the status is 0. */
  const run = (program: string, ...args: string[]) => promisify(execFile)(program, args, options);
  /** A command that has only plain words means the same without a shell, and needs no new process. */
  const shell = async (line: string) => {
    const words = /^pairfit((?: +[\w./-]+)+)(?: +#.*)?$/.exec(line)?.[1].trim().split(/ +/);
    if (!words) return run("bash", "-o", "pipefail", "-c", line);
    const { status, ...output } = await runCli(words, at());
    if (status !== 0) throw new Error(`${line} ended with status ${status}:\n${output.stderr}`);
    return output;
  };
  return { at, options, run, shell };
}
