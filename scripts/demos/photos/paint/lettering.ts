/**
 * Text for the signs in the demo scenes, in a stroke font for printable ASCII and common accents.
 */
import type { Box, Canvas, Point } from "./canvas.ts";
import type { Colour } from "./colour.ts";
import { curve } from "./shapes.ts";

/** Writes one line as large as fits, in the middle of the box. `weight` is a share of its height. */
export function write(canvas: Canvas, text: string, box: Box, colour: Colour, weight = 0.17): void {
  const { strokes, width } = letter(text);
  const unit = Math.min(box[2] / width, box[3] / CAP_HEIGHT);
  const left = box[0] + (box[2] - unit * width) / 2;
  const top = box[1] + (box[3] - unit * CAP_HEIGHT) / 2;
  for (const stroke of strokes) {
    const points = stroke.map(([x, y]): Point => [left + unit * x, top + unit * y]);
    canvas.stroke(points, weight * unit * CAP_HEIGHT, colour);
  }
}

/** Fills the canvas with centred lines of one size. A slash in the text ends a line. */
export function smallPrint(canvas: Canvas, text: string, colour: Colour): void {
  const lines = text.split("/");
  const pitch = canvas.height / lines.length;
  const widest = Math.max(...lines.map((line) => letter(line).width));
  const height = Math.min(0.56 * pitch, (0.96 * CAP_HEIGHT * canvas.width) / widest);
  lines.forEach((line, i) => {
    write(canvas, line, [0, (i + 0.5) * pitch - height / 2, canvas.width, height], colour);
  });
}

export type Stroke = (readonly [x: number, y: number])[];

/** The height of a capital, in the grid's units. Its top is at 0. */
const CAP_HEIGHT = 6;

/**
 * Commas lie between strokes. A point is two digits, across and down the grid: small letters start
 * at 2, the baseline is 6 and tails end at 8. A point marked `~` is the control point of a curve.
 */
const GLYPHS: Partial<Record<string, string>> = {
  A: "06 20 46,14 34",
  B: "03 23 ~43 41 ~40 20 00 06 26 ~46 45 ~43 23",
  C: "41 ~30 20 ~00 03 ~06 26 ~36 45",
  D: "00 06 16 ~46 43 ~40 10 00",
  E: "30 00 06 36,03 33",
  F: "30 00 06,03 33",
  G: "41 ~30 20 ~00 03 ~06 26 ~46 43 23",
  H: "00 06,40 46,03 43",
  I: "00 06",
  J: "30 34 ~36 16 ~06 05",
  K: "00 06,40 04,13 46",
  L: "00 06 36",
  M: "06 00 24 40 46",
  N: "06 00 46 40",
  O: "20 ~40 43 ~46 26 ~06 03 ~00 20",
  P: "06 00 20 ~40 42 ~44 24 04",
  Q: "20 ~40 43 ~46 26 ~06 03 ~00 20,24 46",
  R: "06 00 20 ~40 42 ~43 23 03,23 46",
  S: "41 ~30 20 ~00 01 ~03 23 ~43 45 ~46 26 ~16 05",
  T: "00 40,20 26",
  U: "00 04 ~06 26 ~46 44 40",
  V: "00 26 40",
  W: "00 16 32 56 60",
  X: "00 46,40 06",
  Y: "00 23 40,23 26",
  Z: "00 40 06 46",
  a: "32 36,33 ~32 22 ~02 04 ~06 16 ~36 35",
  b: "00 06,03 ~02 12 ~32 34 ~36 26 ~06 05",
  c: "32 22 ~02 04 ~06 26 36",
  d: "30 36,33 ~32 22 ~02 04 ~06 16 ~36 35",
  e: "04 34 ~32 22 ~02 04 ~06 26 36",
  f: "16 11 ~10 20,02 22",
  g: "32 36 ~38 18 08,33 ~32 22 ~02 04 ~06 16 ~36 35",
  h: "00 06,04 ~02 22 ~32 34 36",
  i: "02 06,00 00",
  j: "12 17 ~18 08,10 10",
  k: "00 06,32 04 36",
  l: "00 06",
  m: "02 06,03 ~02 12 ~22 23 26,23 ~22 32 ~42 43 46",
  n: "02 06,04 ~02 22 ~32 34 36",
  o: "22 ~02 04 ~06 16 ~36 34 ~32 22",
  p: "02 08,03 ~02 12 ~32 34 ~36 26 ~06 05",
  q: "32 38,33 ~32 22 ~02 04 ~06 16 ~36 35",
  r: "02 06,04 ~02 22",
  s: "32 12 ~02 03 ~04 14 24 ~34 35 ~36 26 06",
  t: "11 15 ~16 26,02 22",
  u: "02 04 ~06 16 ~36 34,32 36",
  v: "02 26 42",
  w: "02 16 23 36 42",
  x: "02 36,32 06",
  y: "02 26,42 18 08",
  z: "02 32 06 36",
  0: "20 ~00 03 ~06 16 ~36 33 ~30 20",
  1: "01 20 26",
  2: "01 ~00 10 ~30 32 ~33 06 36",
  3: "00 30 12 ~32 34 ~36 16 06",
  4: "36 30 04 44",
  5: "30 00 02 12 ~32 34 ~36 16 06",
  6: "30 20 ~00 04 ~06 16 ~36 34 ~32 12 ~02 04",
  7: "00 30 16",
  8: "13 ~02 01 ~00 10 20 ~30 31 ~32 23 13 ~03 05 ~06 16 26 ~36 35 ~33 23",
  9: "06 16 ~36 32 ~30 20 ~00 02 ~04 24 ~34 32",
  "!": "00 04,06 06",
  '"': "00 01,10 11",
  "#": "11 16,31 36,02 42,05 45",
  $: "41 11 ~01 02 ~03 23 ~43 44 ~45 35 05,20 27",
  "%": "06 40,00 01,45 46",
  "&": "46 11 ~10 20 ~32 13 ~04 05 ~06 26 ~36 43",
  "'": "00 01",
  "(": "20 ~01 04 ~06 28",
  ")": "00 ~21 24 ~26 08",
  "*": "20 24,01 43,41 03",
  "+": "04 44,22 26",
  ",": "16 07",
  "-": "04 24",
  ".": "06 06",
  "/": "07 30",
  ":": "03 03,06 06",
  ";": "13 13,16 07",
  "<": "32 04 36",
  "=": "03 33,05 35",
  ">": "02 34 06",
  "?": "01 ~00 10 ~30 31 ~33 13 14,16 16",
  "@": "35 33 ~13 14 ~15 35 ~55 54 ~51 31 ~01 04 ~07 37",
  "[": "20 00 08 28",
  "\\": "00 37",
  "]": "00 20 28 08",
  "^": "02 20 42",
  _: "07 47",
  "`": "00 11",
  "{": "20 ~10 12 ~14 04 ~14 16 ~18 28",
  "|": "00 08",
  "}": "00 ~10 12 ~14 24 ~14 16 ~18 08",
  "~": "04 ~12 24 ~35 43",
  " ": "",
};

/** Combining marks, placed for a small letter that is 3 wide. */
const ACCENTS: Partial<Record<string, string>> = {
  "\u0300": "10 21",
  "\u0301": "20 11",
  "\u0302": "01 10 20 31",
  "\u0303": "01 10 21 30",
  "\u0308": "00 00,30 30",
  "\u030c": "00 11 21 30",
  "\u0327": "26 ~28 18",
};
const ACCENT = { middle: 1.5, raisedForCapitals: 2 };

const LETTER_GAP = 2;
const SPACE_WIDTH = 2;

/** One line of text, from x = 0. A letter that the font lacks leaves a space. */
function letter(text: string): { strokes: Stroke[]; width: number } {
  const strokes: Stroke[] = [];
  let left = 0;
  for (const [, base, marks] of text.normalize("NFD").matchAll(/(\P{M})(\p{M}*)/gu)) {
    // An accent takes the place of the dot.
    const glyph = trace(base === "i" && marks ? "02 06" : GLYPHS[base], left, 0);
    const right = Math.max(
      left + (glyph.length ? 0 : SPACE_WIDTH),
      ...glyph.flat().map(([x]) => x),
    );
    strokes.push(...glyph);
    for (const mark of marks) {
      const isRaised = base !== base.toLowerCase() && mark !== "\u0327";
      const top = isRaised ? -ACCENT.raisedForCapitals : 0;
      strokes.push(...trace(ACCENTS[mark], (left + right) / 2 - ACCENT.middle, top));
    }
    left = right + LETTER_GAP;
  }
  return { strokes, width: left - LETTER_GAP };
}

function trace(glyph: string | undefined, left: number, top: number): Stroke[] {
  return (glyph ? glyph.split(",") : []).map((marks) => {
    const stroke: Stroke = [];
    let control: Stroke[0] | null = null;
    for (const mark of marks.split(" ")) {
      const point = [left + Number(mark.at(-2)), top + Number(mark.at(-1))] as const;
      if (mark.startsWith("~")) {
        control = point;
      } else {
        stroke.push(...(control ? curve(stroke[stroke.length - 1], control, point) : [point]));
        control = null;
      }
    }
    return stroke;
  });
}
