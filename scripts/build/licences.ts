import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import lock from "../../package-lock.json" with { type: "json" };
import { ROOT } from "../setup/run.mjs";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
}

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice|third-party)/i;
const KEPT_TEXTS = join(ROOT, "resources/licences");
const RULE = "=".repeat(80);

/** Writes the notices of the packages that went into a bundle, and of those that ship as they are. */
export function writeLicences(bundledFiles: readonly string[]): void {
  const bundled = bundledFiles.flatMap(
    (file) => PACKAGE_FOLDER.exec(resolve(ROOT, file))?.[0] ?? [],
  );
  const separate = Object.entries(lock.packages)
    .filter(([path, entry]) => path !== "" && !("dev" in entry))
    .map(([path]) => join(ROOT, path))
    .filter(existsSync);
  const notices = new Set([...new Set([...bundled, ...separate])].map(noticeOf));
  const preface = readFileSync(join(ROOT, "resources/licences-preface.txt"), "utf8");
  const text = [
    preface,
    ...[...notices].sort(),
    ...codecNotices(),
    crateNotices(),
    ...gnuLicences(),
  ].join("\n");
  writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENCES.txt"), text);
}

/** wasm-vips only names the libraries that are compiled into it, so their texts are kept here. */
function codecNotices(): string[] {
  const table = readFileSync(join(ROOT, "node_modules/wasm-vips/THIRD-PARTY-NOTICES.md"), "utf8");
  const rows = [...table.matchAll(/^\| ([a-z][\w-]*) +\| (.*?) *\|\r?$/gm)];
  if (rows.length === 0) throw new Error("The notices of wasm-vips no longer list its libraries.");
  return rows.map(([, name, terms]) =>
    section(
      `${name}, in wasm-vips`,
      terms === "LGPLv3"
        ? "Under the GNU Lesser General Public License, version 3, at the end of this file."
        : readFileSync(join(KEPT_TEXTS, "wasm-vips", `${name}.txt`), "utf8"),
    ),
  );
}

/** wasm-vips names resvg, but not what is compiled into that. */
function crateNotices(): string {
  const text = readFileSync(join(KEPT_TEXTS, "resvg-crates.txt"), "utf8");
  return section("Rust crates, in resvg", text);
}

/** The LGPL is a set of permissions added to the GPL, and asks for a copy of both. */
function gnuLicences(): string[] {
  return ["LGPL-3", "GPL-3"].map((name) =>
    section(`The text of ${name}`, readFileSync(join(KEPT_TEXTS, `${name}.txt`), "utf8")),
  );
}

function section(title: string, body: string): string {
  return `${RULE}\n${title}\n${RULE}\n\n${body.trimEnd()}\n`;
}

function noticeOf(folder: string): string {
  const read = (name: string): string => readFileSync(join(folder, name), "utf8").trim();
  const { name, version, license, author }: Manifest = JSON.parse(read("package.json"));
  const texts = readdirSync(folder)
    .filter((file) => NOTICE_FILE.test(file))
    .map(read);
  if (!license && texts.length === 0) throw new Error(`${name} states no licence.`);
  const holder = (typeof author === "string" ? author : author?.name) ?? "its authors";
  const body =
    texts.join("\n\n") || `By ${holder}. The package names its licence but holds no text.`;
  return section(`${name} ${version}${license ? ` (${license})` : ""}`, body);
}
