/**
 * Sets lines of text as outlines. resvg could draw text itself, but its WebAssembly builds find no
 * fonts, and it loses letters where one line needs two fonts.
 */
import bidiFactory from "bidi-js";
import type { Font } from "fontkit";
import type { Lettering } from "../../../core/formats/format.ts";
import { fontsFor } from "./fonts.ts";

const bidi = bidiFactory();

/** Letters that are shaped together: of one font, and running one way. */
interface Run {
  readonly font: Font | undefined;
  readonly level: number;
  /** The place of its first letter from the left. */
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
  return lines.map((letters) => {
    const runs = runsOf(letters, fonts);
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
function runsOf(letters: readonly string[], fonts: Map<string, Font>): Run[] {
  const text = letters.join("");
  const embedding = bidi.getEmbeddingLevels(text, "ltr");
  const order = bidi.getReorderedIndices(text, embedding);
  const runs: Run[] = [];
  let at = 0;
  for (const own of letters) {
    const [font, level, last] = [fonts.get(own), embedding.levels[at], runs.at(-1)];
    const shown = (level % 2 === 1 && bidi.getMirroredCharacter(own)) || own;
    if (font && last?.font === font && last.level === level) last.text += shown;
    else runs.push({ font, level, place: order.indexOf(at), text: shown });
    at += own.length;
  }
  return runs.sort((a, b) => a.place - b.place);
}

/** Stands for a letter that no font has. It is as wide as any, since a viewer may have that font. */
function emptyBox(left: number, size: number): string {
  const [outer, inner] = [0.7 * size, 0.6 * size];
  const hole = `M${left + 0.2 * size} ${-0.05 * size}v${-inner}h${inner}v${inner}z`;
  return `M${left + 0.15 * size} 0h${outer}v${-outer}h${-outer}z${hole}`;
}
