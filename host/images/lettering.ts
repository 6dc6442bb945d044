/**
 * Converts lines of text to outlines. resvg could draw text itself, but its WebAssembly builds find no
 * fonts, and it drops glyphs where one line needs two fonts.
 */
import bidiFactory from "bidi-js";
import { create, type Font } from "fontkit";
import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import type { Lettering } from "../../core/formats/format.ts";

const bidi = bidiFactory();

/** Graphemes that are shaped together: of one font and one direction. */
interface Run {
  readonly font: Font | undefined;
  readonly level: number;
  /** The visual position of its first grapheme, from the left. */
  readonly place: number;
  text: string;
}

/** `size` is the font's, in pixels. */
export async function letter(texts: readonly string[], size: number): Promise<Lettering[]> {
  const segmenter = new Intl.Segmenter();
  const lines = texts.map((text) =>
    [...segmenter.segment(text.normalize())].map((it) => it.segment),
  );
  const fonts = await fontsFor(lines.flat());
  return lines.map((graphemes) => {
    const runs = runsOf(graphemes, fonts);
    const parts: string[] = [];
    let width = 0;
    for (const { font, level, text } of runs) {
      if (!font) {
        parts.push(emptyBox(width, size));
        width += size;
        continue;
      }
      const scale = size / font.unitsPerEm;
      const { glyphs, positions } = font.layout(
        text,
        [],
        undefined,
        undefined,
        level % 2 ? "rtl" : "ltr",
      );
      glyphs.forEach((glyph, at) => {
        const { xOffset, yOffset, xAdvance } = positions[at];
        const [x, y] = [width + scale * xOffset, -scale * yOffset];
        parts.push(glyph.path.transform(scale, 0, 0, -scale, x, y).toSVG());
        width += scale * xAdvance;
      });
    }
    return { path: parts.join(""), width, isWhole: runs.every(({ font }) => font) };
  });
}

/** From left to right, by the Unicode Bidirectional Algorithm. */
function runsOf(graphemes: readonly string[], fonts: Map<string, Font>): Run[] {
  const text = graphemes.join("");
  const embedding = bidi.getEmbeddingLevels(text, "ltr");
  const order = bidi.getReorderedIndices(text, embedding);
  const runs: Run[] = [];
  let at = 0;
  for (const own of graphemes) {
    const [font, level, last] = [fonts.get(own), embedding.levels[at], runs.at(-1)];
    const shown = (level % 2 === 1 && bidi.getMirroredCharacter(own)) || own;
    if (font && last?.font === font && last.level === level) last.text += shown;
    else runs.push({ font, level, place: order.indexOf(at), text: shown });
    at += own.length;
  }
  return runs.sort((a, b) => a.place - b.place);
}

/** Stands for a character that no font has. It is as wide as any, since a viewer may have that font. */
function emptyBox(left: number, size: number): string {
  const [outer, inner] = [0.7 * size, 0.6 * size];
  const hole = `M${left + 0.2 * size} ${-0.05 * size}v${-inner}h${inner}v${inner}z`;
  return `M${left + 0.15 * size} 0h${outer}v${-outer}h${-outer}z${hole}`;
}

const FONT_FILE = /\.(ttf|otf|ttc|otc)$/i;

/** By their files' names, best first: those that the SVG asks for, and their usual substitutes. */
const PREFERRED = [
  /^(helvetica|arial|liberationsans|arimo|nimbussans)(-regular)?\./i,
  /^(noto ?sans.*-regular|dejavusans|segoeui|msyh|yugothr|malgun|nirmala|pingfang|geezapro)\./i,
  /^(?!.*(bold|italic|oblique|black|heavy|light|thin|mono|(?<!sans.?)serif|condensed))/i,
];

/** It has a glyph for everything, which only names the script. */
const PLACEHOLDER_FONT = /^lastresort/i;

/** It comes with Pairfit, for a server that has no font at all. */
const OWN_FONT = "@fontsource-variable/inter/files/inter-latin-wght-normal.woff2";

/** For each grapheme, the best font that has it. One that no font has is absent. */
async function fontsFor(graphemes: Iterable<string>): Promise<Map<string, Font>> {
  const wanted = new Set(graphemes);
  const found = new Map<string, Font>();
  for (const path of [
    ...(await installedFonts()),
    createRequire(import.meta.url).resolve(OWN_FONT),
  ]) {
    if (wanted.size === 0) break;
    try {
      const file = create(await readFile(path));
      const font = "fonts" in file ? file.fonts[0] : file;
      for (const grapheme of wanted) {
        if (canDraw(font, grapheme) && wanted.delete(grapheme)) found.set(grapheme, font);
      }
    } catch {
      // A font that is damaged, or holds only bitmaps, is skipped.
    }
  }
  return found;
}

function canDraw(font: Font, grapheme: string): boolean {
  const codes = [...grapheme.replace(/\p{Default_Ignorable_Code_Point}/gu, "")].map(
    (each) => each.codePointAt(0) ?? 0,
  );
  if (!codes.every((code) => font.hasGlyphForCodePoint(code))) return false;
  const hasOutline = (code: number): boolean => font.glyphForCodePoint(code).path.toSVG() !== "";
  return grapheme === " " || codes.length === 0 || codes.some(hasOutline);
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
