/** Gathers the licence of everything that ships, and fails the build where one is missing. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import lock from "../../package-lock.json" with { type: "json" };
import { ROOT } from "../setup/run.mjs";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
}

interface Notice {
  readonly title: string;
  readonly text: string;
}

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-party)/i;
const KEPT_TEXTS = join(ROOT, "resources/licences");
const RULE = "=".repeat(80);

const LOADS_WEBASSEMBLY = /WebAssembly\.(instantiate|compile|Instance|Module)/;

const EMSCRIPTEN = ["emscripten", "musl", "libc++"];

/**
 * The libraries that are compiled into a package, and that its own licence file leaves out. Each has
 * a text in `resources/licences/compiled-in`. Another version of a package may hold others, so check
 * its build script and the strings of its binary before changing the version here.
 */
const COMPILED_IN: Record<string, readonly string[] | undefined> = {
  "@cornerstonejs/codec-libjpeg-turbo-8bit 1.2.8": ["libjpeg-turbo", ...EMSCRIPTEN],
  "@opencvjs/web 4.13.0-release.1": [
    "opencv-parts",
    "protobuf",
    "flatbuffers",
    "zlib",
    ...EMSCRIPTEN,
  ],
  "brotli 2.2.0": ["brotli", ...EMSCRIPTEN],
  "h5wasm 0.10.3": ["zlib", "libaec", ...EMSCRIPTEN],
  "libheif-js 1.23.5": ["libheif", "libde265", ...EMSCRIPTEN],
  "sql.js 1.17.0": ["sqlite", ...EMSCRIPTEN],
  // Besides those that its notices list.
  "wasm-vips 0.0.19": ["resvg-crates", ...EMSCRIPTEN],
};

/** Notices refer to these. The LGPL is a set of permissions added to the GPL, and asks for both. */
const FULL_TEXTS = ["Apache-2.0", "LGPL-3", "GPL-3"];

/** Writes the notices of the packages that went into a bundle, and of those that ship as they are. */
export function writeLicences(bundledFiles: readonly string[]): void {
  const separate = Object.entries(lock.packages)
    .filter(([path, entry]) => path !== "" && !("dev" in entry))
    .map(([path]) => join(ROOT, path))
    .filter(existsSync)
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => join(folder, file)),
    );
  // The kernels hold parts of AssemblyScript's standard library.
  const kernels = join(ROOT, "node_modules/assemblyscript/package.json");
  const notices = [
    ...noticesOf([...bundledFiles.map((file) => resolve(ROOT, file)), ...separate, kernels]),
    ...FULL_TEXTS.map((name) => ({ title: `The text of ${name}`, text: keptText(name) })),
  ];
  const sections = notices.map(
    ({ title, text }) => `${RULE}\n${title}\n${RULE}\n\n${text.trimEnd()}\n`,
  );
  const preface = readFileSync(join(ROOT, "resources/licences-preface.txt"), "utf8");
  writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENCES.txt"), [preface, ...sections].join("\n"));
}

/** Of the packages that these files belong to, and then of the libraries compiled into them. */
export function noticesOf(files: readonly string[]): Notice[] {
  const packages = new Map<string, string[]>();
  for (const file of new Set(files)) {
    const folder = PACKAGE_FOLDER.exec(file)?.[0];
    if (folder) packages.set(folder, [...(packages.get(folder) ?? []), file]);
  }
  const notices = new Map<string, string>();
  const libraries = new Map<string, { text: string; users: Set<string> }>();
  for (const [folder, shipped] of packages) {
    const manifest: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const { name, version, license } = manifest;
    notices.set(`${name} ${version}${license ? ` (${license})` : ""}`, ownText(folder, name));
    for (const [library, text] of librariesIn(folder, manifest, shipped)) {
      libraries.set(library, { text, users: new Set(libraries.get(library)?.users).add(name) });
    }
  }
  const byTitle = (a: Notice, b: Notice): number => (a.title < b.title ? -1 : 1);
  const compiled = [...libraries].map(([library, { text, users }]) => ({
    title: `${library}, in ${[...users].sort().join(", ")}`,
    text,
  }));
  return [
    ...[...notices].map(([title, text]) => ({ title, text })).sort(byTitle),
    ...compiled.sort(byTitle),
  ];
}

function ownText(folder: string, name: string): string {
  const texts = readdirSync(folder)
    .filter((file) => NOTICE_FILE.test(file))
    .map((file) => readFileSync(join(folder, file), "utf8").trim());
  return texts.join("\n\n") || keptText(`packages/${basename(name)}`);
}

function librariesIn(
  folder: string,
  { name, version }: Manifest,
  shipped: readonly string[],
): [library: string, text: string][] {
  const libraries = COMPILED_IN[`${name} ${version}`];
  if (!libraries && shipped.some(isOrLoadsWebAssembly)) {
    throw new Error(
      `${name} ${version} holds WebAssembly. List what is compiled into it in scripts/build/licences.ts.`,
    );
  }
  const listed = name === "wasm-vips" ? librariesOfVips(folder) : [];
  const kept = (libraries ?? []).map((library): [string, string] => [
    library,
    keptText(`compiled-in/${library}`),
  ]);
  return [...listed, ...kept];
}

function isOrLoadsWebAssembly(file: string): boolean {
  if (file.endsWith(".wasm")) return true;
  return /\.[cm]?js$/.test(file) && LOADS_WEBASSEMBLY.test(readFileSync(file, "latin1"));
}

/** wasm-vips names its libraries and their licences, but has no texts of them. */
function librariesOfVips(folder: string): [library: string, text: string][] {
  const table = readFileSync(join(folder, "THIRD-PARTY-NOTICES.md"), "utf8");
  const rows = [...table.matchAll(/^\| ([a-z][\w-]*) +\| (.*?) *\|\r?$/gm)];
  if (rows.length === 0) throw new Error("The notices of wasm-vips no longer list its libraries.");
  return rows.map(([, name, terms]) => [
    name,
    terms === "LGPLv3"
      ? "Under the GNU Lesser General Public License, version 3, at the end of this file."
      : keptText(`compiled-in/${name}`),
  ]);
}

function keptText(name: string): string {
  const path = join(KEPT_TEXTS, `${name}.txt`);
  const text = existsSync(path) ? readFileSync(path, "utf8") : "";
  if (text.trim() === "") throw new Error(`A licence text is missing. Put it in ${path}.`);
  return text;
}
