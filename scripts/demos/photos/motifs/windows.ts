import type { Random } from "../../../../core/random.ts";
import type { Box, Canvas, Point } from "../paint/canvas.ts";
import { BLACK, type Colour, lighten, pick, vary } from "../paint/colour.ts";
import { mottle } from "../paint/mottle.ts";
import { inset, leaf, outline, TAU } from "../paint/shapes.ts";

const STONE = 0xe6dac0;
const FRAME = 0xf4f0e6;
const CURTAINS = [0xe9dfc8, 0xd9b36a, 0xb8c7cc, 0xc4705a, 0xf2efe6];
const FOLIAGE = [0x2f5a2c, 0x477a35, 0x6b9a42, 0x244524];
const FLOWERS = [0xe2403a, 0xf28ab0, 0xfff3d6, 0xf5c43a];

/** A sash window with its lintel and sill. What is behind and before it differs every time. */
export function sashWindow(wall: Canvas, random: Random, box: Box, shutters?: Colour): void {
  const [left, top, width, height] = box;
  ledge(wall, [left - 0.14, top - 0.26, width + 0.28, 0.26], random);
  const pane = wall.part(box);
  glass(pane, random);
  drapes(pane, random);
  pane.stroke(outline([0, 0, width, height]), 0.17, FRAME);
  pane.rectangle([width / 2 - 0.025, 0, 0.05, height], FRAME);
  pane.rectangle([0, random.between(0.32, 0.5) * height, width, 0.06], FRAME);
  recess(pane);
  if (shutters !== undefined) {
    for (const side of [left - 0.45 * width - 0.03, left + width + 0.03]) {
      shutter(wall, [side, top, 0.45 * width, height], vary([shutters], 0.1, random));
    }
  }
  ledge(wall, [left - 0.16, top + height, width + 0.32, 0.12], random);
  if (random.next() < 0.55) {
    wall.rectangle(
      [left + 0.05, top + height - 0.2, width - 0.1, 0.22],
      vary([0x7a4630, 0x33413c], 0.1, random),
    );
    bush(
      wall,
      random,
      [left + width / 2, top + height - 0.26],
      [0.55 * width, 0.2],
      pick(FLOWERS, random),
    );
  }
}

/** A band of stone that stands out from the wall and shades it. */
export function ledge(wall: Canvas, box: Box, random: Random): void {
  const [left, top, width, height] = box;
  wall.part([left + 0.04, top + height, width, 0.16]).gradient(BLACK, BLACK, [0.5, 0]);
  wall.rectangle(box, vary([STONE], 0.06, random));
  wall.rectangle([left, top, width, 0.03], lighten(STONE, 0.5));
}

export function glass(pane: Canvas, random: Random): void {
  pane.gradient(vary([0x6f93b3, 0x4a6a86, 0x35495c], 0.1, random), 0x18222b);
  mottle(pane, random, { colour: 0xcfe2f0, opacity: 0.35, patch: [0.9, 0.6], range: [0.5, 0.7] });
}

/** The shadow that the wall casts into an opening. */
export function recess(opening: Canvas): void {
  opening.part([0, 0, opening.width, 0.3]).gradient(BLACK, BLACK, [0.6, 0]);
  opening.rectangle([0, 0, 0.09, opening.height], BLACK, 0.4);
}

/** A mass of leaves inside an ellipse, with flowers if they have a colour. */
export function bush(
  wall: Canvas,
  random: Random,
  centre: Point,
  radii: Point,
  flowers?: Colour,
): void {
  const leaves = 520 * radii[0] * radii[1];
  for (let i = 0; i < leaves; i++) {
    const [radius, angle] = [Math.sqrt(random.next()), random.between(0, TAU)];
    const [across, down] = [radius * Math.cos(angle), radius * Math.sin(angle)];
    const at: Point = [centre[0] + across * radii[0], centre[1] + down * radii[1]];
    if (flowers !== undefined && i > leaves / 2 && i % 2 === 0) {
      wall.disc(at, random.between(0.03, 0.055), vary([flowers], 0.15, random));
    } else {
      const colour = lighten(pick(FOLIAGE, random), 0.5 * (i / leaves) - 0.4 - 0.08 * down);
      wall.polygon(leaf(at, random.between(0.14, 0.26), random.between(0, TAU)), colour);
    }
  }
}

function drapes(pane: Canvas, random: Random): void {
  const { width, height } = pane;
  const colour = lighten(pick(CURTAINS, random), -0.18);
  if (random.next() < 0.35) {
    pane.rectangle([0, 0, width, random.between(0.2, 0.7) * height], colour);
    return;
  }
  for (const [edge, inwards] of [
    [0, 1],
    [width, -1],
  ]) {
    const [wide, tied] = [random.between(0.2, 0.5) * width, random.between(0.5, 0.8) * height];
    for (let fold = 1; fold > 0; fold -= 0.25) {
      const at = (share: number, y: number): Point => [edge + inwards * fold * share * wide, y];
      const shape = [
        at(0, 0),
        at(1, 0),
        at(0.85, tied / 2),
        at(0.45, tied),
        at(0.55, height),
        at(0, height),
      ];
      pane.polygon(shape, vary([colour], 0.16, random));
    }
  }
}

function shutter(wall: Canvas, box: Box, colour: Colour): void {
  wall.rectangle([box[0] + 0.05, box[1] + 0.06, box[2], box[3]], BLACK, 0.3);
  wall.rectangle(box, colour);
  const slats = wall.part(inset(box, 0.07));
  for (let y = 0; y < slats.height; y += 0.11) {
    slats.rectangle([0, y, slats.width, 0.04], lighten(colour, -0.35));
  }
}
