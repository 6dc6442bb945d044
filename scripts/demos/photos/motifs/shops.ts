import type { Random } from "../../../../core/random.ts";
import type { Box, Canvas } from "../paint/canvas.ts";
import { BLACK, lighten, pick, vary, type Colour } from "../paint/colour.ts";
import { write } from "../paint/lettering.ts";
import { inset, outline } from "../paint/shapes.ts";
import { INKS } from "./artwork.ts";
import { glass, recess } from "./windows.ts";

const GILT = 0xf3d999;
const FASCIA_HEIGHT = 0.85;
const DOOR_WIDTH = 1.05;

/** A painted wooden front: the shop's name over a door and a window of goods. */
export function shopFront(canvas: Canvas, random: Random, name: string, colour: Colour): void {
  const { width, height } = canvas;
  canvas.fill(colour);
  canvas.stroke(outline(inset([0, 0, width, FASCIA_HEIGHT], 0.09)), 0.03, GILT);
  write(canvas, name, [0.4, 0.23, width - 0.8, FASCIA_HEIGHT - 0.46], GILT, 0.2);
  canvas.part([0, FASCIA_HEIGHT, width, 0.25]).gradient(BLACK, BLACK, [0.55, 0]);

  const top = FASCIA_HEIGHT + 0.18;
  const windowWidth = width - DOOR_WIDTH - 0.75;
  const display = canvas.part([0.25, top, windowWidth, height - top - 0.7]);
  shelves(display, random);
  for (const share of [1 / 3, 2 / 3]) {
    display.rectangle([share * windowWidth - 0.035, 0, 0.07, display.height], colour);
  }
  recess(display);
  for (let i = 0; i < 3; i++) {
    panel(
      canvas,
      inset(
        [0.2 + (i * (windowWidth + 0.1)) / 3, height - 0.62, (windowWidth + 0.1) / 3, 0.54],
        0.06,
      ),
      colour,
    );
  }
  door(
    canvas.part([width - DOOR_WIDTH - 0.25, top, DOOR_WIDTH, height - top]),
    random,
    lighten(colour, -0.15),
  );
}

export function door(canvas: Canvas, random: Random, colour: Colour): void {
  const { width, height } = canvas;
  canvas.fill(colour);
  const pane = canvas.part([0.17, 0.2, width - 0.34, 0.52 * height]);
  glass(pane, random);
  pane.rectangle([0.1, 0.5, pane.width - 0.2, 0.26], 0xf4f0e6);
  write(pane, "OPEN", [0.15, 0.55, pane.width - 0.3, 0.16], INKS[0]);
  panel(canvas, [0.17, 0.68 * height, width - 0.34, 0.24 * height], colour);
  canvas.disc([width - 0.1, 0.6 * height], 0.045, GILT);
  recess(canvas);
}

function panel(canvas: Canvas, box: Box, colour: Colour): void {
  canvas.rectangle(box, lighten(colour, 0.18));
  canvas.rectangle([box[0], box[1], box[2] - 0.03, box[3] - 0.03], lighten(colour, -0.4));
  canvas.rectangle(inset(box, 0.04), lighten(colour, -0.08));
}

/** Books, jars and fruit in a lit window. */
function shelves(canvas: Canvas, random: Random): void {
  canvas.gradient(0x6b4a28, 0x241a14);
  const pitch = canvas.height / 3;
  for (let shelf = pitch; shelf < canvas.height + 0.01; shelf += pitch) {
    for (let left = 0.1; left < canvas.width;) {
      const [wide, tall] = [random.between(0.1, 0.3), random.between(0.35, 0.75) * pitch];
      const colour = vary(INKS, 0.15, random);
      if (random.next() < 0.25) {
        canvas.disc([left + wide / 2, shelf - 0.05 - wide / 2], wide / 2, colour);
      } else {
        canvas.rectangle([left, shelf - 0.05 - tall, wide, tall], colour);
        const label: Box = [
          left + 0.2 * wide,
          shelf - random.between(0.6, 0.95) * tall,
          0.6 * wide,
          0.3 * tall,
        ];
        canvas.rectangle(label, pick(INKS, random));
      }
      left += wide + random.between(0.01, 0.14);
    }
    canvas.rectangle([0, shelf - 0.05, canvas.width, 0.05], 0xcaa878);
  }
  canvas.gradient(0xcfe2f0, 0xcfe2f0, [0.22, 0.03]);
}
