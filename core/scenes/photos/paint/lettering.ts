import type { Box, Canvas, Point } from "./canvas.ts";
import type { Colour } from "./colour.ts";
import { curve } from "./shapes.ts";

/**
 * Capitals as pen strokes, with commas between the strokes. A point is two digits, across and down
 * a grid that is 4 wide and 6 high; one marked `~` is the control point of a curve.
 */
const GLYPHS: Record<string, string> = {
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
};
const GRID_HEIGHT = 6;
const LETTER_GAP = 2;
const SPACE_WIDTH = 2;

/** Writes one line as large as fits, in the middle of the box. `weight` is a share of its height. */
export function write(canvas: Canvas, text: string, box: Box, colour: Colour, weight = 0.17): void {
  const { strokes, width } = layOut(text);
  const unit = Math.min(box[2] / width, box[3] / GRID_HEIGHT);
  const left = box[0] + (box[2] - unit * width) / 2;
  const top = box[1] + (box[3] - unit * GRID_HEIGHT) / 2;
  for (const stroke of strokes) {
    const points = stroke.map(([x, y]): Point => [left + unit * x, top + unit * y]);
    canvas.stroke(points, weight * unit * GRID_HEIGHT, colour);
  }
}

/** Fills the canvas with centred lines of one size. A slash in the text ends a line. */
export function smallPrint(canvas: Canvas, text: string, colour: Colour): void {
  const lines = text.split("/");
  const pitch = canvas.height / lines.length;
  const widest = Math.max(...lines.map((line) => layOut(line).width));
  const height = Math.min(0.56 * pitch, (0.96 * GRID_HEIGHT * canvas.width) / widest);
  lines.forEach((line, i) => {
    write(canvas, line, [0, (i + 0.5) * pitch - height / 2, canvas.width, height], colour);
  });
}

function layOut(text: string): { strokes: Point[][]; width: number } {
  const strokes: Point[][] = [];
  let left = 0;
  for (const letter of text) {
    const glyph = GLYPHS[letter]?.split(",").map((stroke) => trace(stroke, left)) ?? [];
    strokes.push(...glyph);
    left = Math.max(left + (glyph.length ? 0 : SPACE_WIDTH), ...glyph.flat().map(([x]) => x));
    left += LETTER_GAP;
  }
  return { strokes, width: left - LETTER_GAP };
}

function trace(stroke: string, left: number): Point[] {
  const points: Point[] = [];
  let control: Point | null = null;
  for (const mark of stroke.split(" ")) {
    const point: Point = [left + Number(mark.at(-2)), Number(mark.at(-1))];
    if (mark.startsWith("~")) {
      control = point;
    } else {
      points.push(...(control ? curve(points[points.length - 1], control, point) : [point]));
      control = null;
    }
  }
  return points;
}
