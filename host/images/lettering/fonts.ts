/** The installed fonts that have the letters of some texts. */
import { create, type Font } from "fontkit";
import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, join } from "node:path";

const FONT_FILE = /\.(ttf|otf|ttc|otc)$/i;

/** By their files' names, best first: those that the SVG asks for, and their usual stand-ins. */
const PREFERRED = [
  /^(helvetica|arial|liberationsans|arimo|nimbussans)(-regular)?\./i,
  /^(noto ?sans.*-regular|dejavusans|segoeui|msyh|yugothr|malgun|nirmala|pingfang|geezapro)\./i,
  /^(?!.*(bold|italic|oblique|black|heavy|light|thin|mono|(?<!sans.?)serif|condensed))/i,
];

/** It has a glyph for everything, which only names the script. */
const PLACEHOLDER_FONT = /^lastresort/i;

/** It comes with Pairfit, for a server that has no font at all. */
const OWN_FONT = "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";

/** For each letter, with its marks, the best font that has it. One that no font has is absent. */
export async function fontsFor(letters: Iterable<string>): Promise<Map<string, Font>> {
  const wanted = new Set(letters);
  const found = new Map<string, Font>();
  for (const path of [
    ...(await installedFonts()),
    createRequire(import.meta.url).resolve(OWN_FONT),
  ]) {
    if (wanted.size === 0) break;
    try {
      const file = create(await readFile(path));
      const font = "fonts" in file ? file.fonts[0] : file;
      for (const letter of wanted) {
        if (canDraw(font, letter) && wanted.delete(letter)) found.set(letter, font);
      }
    } catch {
      // A font that is damaged, or holds only bitmaps, leaves its letters to the next.
    }
  }
  return found;
}

function canDraw(font: Font, letter: string): boolean {
  const codes = [...letter.replace(/\p{Default_Ignorable_Code_Point}/gu, "")].map(
    (each) => each.codePointAt(0) ?? 0,
  );
  if (!codes.every((code) => font.hasGlyphForCodePoint(code))) return false;
  const hasInk = (code: number): boolean => font.glyphForCodePoint(code).path.toSVG() !== "";
  return letter === " " || codes.length === 0 || codes.some(hasInk);
}

async function installedFonts(): Promise<string[]> {
  const listings = fontFolders().map(async (folder) => {
    const names = await readdir(folder, { recursive: true }).catch(() => []);
    return names.sort().map((name) => join(folder, name));
  });
  const rankOf = (path: string): number =>
    [...PREFERRED, /./].findIndex((pattern) => pattern.test(basename(path)));
  return (await Promise.all(listings))
    .flat()
    .filter((path) => FONT_FILE.test(path) && !PLACEHOLDER_FONT.test(basename(path)))
    .map((path) => ({ path, rank: rankOf(path) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
}

function fontFolders(): string[] {
  const { env, platform } = process;
  if (platform === "darwin") {
    return ["/System/Library/Fonts", "/Library/Fonts", join(homedir(), "Library/Fonts")];
  }
  if (platform === "win32") {
    const own = join(env.LOCALAPPDATA ?? homedir(), "Microsoft/Windows/Fonts");
    return [join(env.WINDIR ?? "C:/Windows", "Fonts"), own];
  }
  const data = [
    ...(env.XDG_DATA_DIRS?.split(":") ?? []),
    "/usr/local/share",
    "/usr/share",
    env.XDG_DATA_HOME || join(homedir(), ".local/share"),
  ];
  return [
    ...new Set(data.filter(Boolean).map((folder) => join(folder, "fonts"))),
    join(homedir(), ".fonts"),
  ];
}
