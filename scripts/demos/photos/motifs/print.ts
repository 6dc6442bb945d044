/** Printed things: posters, packets and books. */
import type { Canvas } from "../paint/canvas.ts";
import { BLACK, lighten, type Colour } from "../paint/colour.ts";
import { smallPrint, write } from "../paint/lettering.ts";
import { mottle } from "../paint/mottle.ts";
import { arc, inset, outline, star } from "../paint/shapes.ts";
import type { Painter } from "../scene.ts";
import { CREAM, INK } from "./artwork.ts";

export interface Design {
  readonly title: string;
  /** Small print; a slash ends a line. */
  readonly caption: string;
  readonly picture: Painter;
  readonly paper: Colour;
  readonly ink: Colour;
}

/** A title, a picture and some small print. */
export function poster({ title, caption, picture, paper, ink }: Design): Painter {
  return (canvas, random) => {
    const { width, height } = canvas;
    const margin = 0.06 * Math.min(width, height);
    const inner = width - 2 * margin;
    canvas.fill(paper);
    write(canvas, title, [1.5 * margin, 0.065 * height, inner - margin, 0.12 * height], ink, 0.2);
    picture(canvas.part([margin, 0.25 * height, inner, 0.57 * height]), random);
    smallPrint(canvas.part([margin, 0.84 * height, inner, 0.125 * height]), caption, ink);
  };
}

/** A picture all over, with the title on a label in the middle. */
export function wrapper(
  { title, caption, picture, paper, ink }: Design,
  labelShare = 0.7,
): Painter {
  return (canvas, random) => {
    picture(canvas, random);
    const width = labelShare * canvas.width;
    const height = Math.min(0.42 * canvas.height, 0.55 * width);
    const label = canvas.part(
      [(canvas.width - width) / 2, (canvas.height - height) / 2, width, height],
      1,
    );
    const tall = label.height;
    label.fill(paper);
    label.stroke(outline(inset([0, 0, 1, tall], 0.06 * tall)), 0.02 * tall, ink);
    write(label, title, [0.12, 0.2 * tall, 0.76, 0.34 * tall], ink, 0.2);
    smallPrint(label.part([0.1, 0.63 * tall, 0.8, 0.24 * tall]), caption, ink);
  };
}

/** The narrow side of a packet: a seal, the ingredients and a bar code. */
export function sidePanel({ title, caption, picture, paper, ink }: Design): Painter {
  return (whole, random) => {
    const canvas = whole.part([0, 0, whole.width, whole.height], 1);
    const band = (from: number, to: number): Canvas =>
      canvas.part([0.08, from * canvas.height, 0.84, (to - from) * canvas.height]);
    canvas.fill(paper);
    canvas.polygon(star([0.5, 0.3], 0.25, 0.21, 14), ink);
    write(canvas, title, [0.33, 0.2, 0.34, 0.2], paper, 0.22);
    picture(band(0.27, 0.57), random);
    smallPrint(band(0.59, 0.83), caption, ink);
    const code = band(0.86, 0.96);
    code.fill(CREAM);
    for (let x = 0.05; x < 0.78; x += random.between(0.025, 0.05)) {
      code.rectangle([x, 0.03, random.between(0.006, 0.022), code.height - 0.06], INK);
    }
  };
}

export function spine({ title, picture, paper, ink }: Design): Painter {
  return (canvas, random) => {
    const { width, height } = canvas;
    canvas.fill(paper);
    for (const left of [0.04 * width, 0.82 * width]) {
      picture(canvas.part([left, 0.14 * height, 0.14 * width, 0.72 * height]), random);
    }
    write(canvas, title, [0.23 * width, 0.3 * height, 0.54 * width, 0.4 * height], ink);
    canvas.part([0, 0.55 * height, width, 0.45 * height]).gradient(BLACK, BLACK, [0, 0.3]);
  };
}

/** The edges of a book's pages, between its boards. */
export const pages: Painter = (canvas, random) => {
  const { width, height } = canvas;
  const block = canvas.part([0.015 * width, 0.09 * height, 0.985 * width, 0.82 * height]);
  block.gradient(lighten(CREAM, -0.15), CREAM);
  mottle(block, random, { colour: 0x8a7a5c, opacity: 0.5, patch: [width, 0.05 * height] });
};

/** A tin's lid: a round picture inside a metal rim. */
export function lid(design: Design, metal: Colour): Painter {
  return (whole, random) => {
    const canvas = whole.part([0, 0, whole.width, whole.height], 1);
    wrapper(design, 0.56)(canvas, random);
    [-0.35, 0.35, 0, -0.1].forEach((shine, ring) => {
      canvas.stroke(arc([0.5, 0.5], 0.44 + 0.02 * ring), 0.024, lighten(metal, shine));
    });
  };
}

/** Paints metal bands along the top and the bottom of a tin's side. */
export function rimmed(paint: Painter, metal: Colour): Painter {
  return (canvas, random) => {
    const { width, height } = canvas;
    paint(canvas, random);
    canvas.rectangle([0, 0, width, 0.095 * height], BLACK, 0.45);
    canvas.part([0, 0, width, 0.08 * height]).gradient(lighten(metal, 0.4), lighten(metal, -0.15));
    canvas
      .part([0, 0.965 * height, width, 0.04 * height])
      .gradient(lighten(metal, 0.3), lighten(metal, -0.4));
  };
}
