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
  const text = [preface, ...[...notices].sort()].join("\n");
  writeFileSync(join(ROOT, "dist/THIRD-PARTY-LICENCES.txt"), text);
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
  return `${RULE}\n${name} ${version}${license ? ` (${license})` : ""}\n${RULE}\n\n${body}\n`;
}
