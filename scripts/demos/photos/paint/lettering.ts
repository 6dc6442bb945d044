import { CAP_HEIGHT, letter } from "./stroke-font.ts";
import type { Box, Canvas, Point } from "./canvas.ts";
import type { Colour } from "./colour.ts";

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
