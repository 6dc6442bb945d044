import { BLACK } from "../paint/colour.ts";
import { mottle } from "../paint/mottle.ts";
import { inset } from "../paint/shapes.ts";
import type { Painter } from "../scene.ts";
import { CREAM, INKS, landscape, orchard, regatta, tiles } from "./artwork.ts";
import { courses, type Bond } from "./masonry.ts";

export const BRASS = 0xc9a85c;
const LINEN = 0xefe7d6;

const PLANKS: Bond = {
  colours: [0xc79a66, 0xbd8d5a, 0xd0a672],
  spread: 0.05,
  lengths: [30, 40],
  height: 0.16,
  joint: 0.002,
  mortar: 0x5c3d22,
};

const POSTCARDS = [regatta, tiles(4), landscape, orchard(CREAM, [INKS[0]], 4), regatta, landscape];

/** The cloth's printed border gives the table matches, which bare wood does not. */
export const tableTop: Painter = (top, random) => {
  courses(top, random, PLANKS);
  for (let y = 0; y < top.height; y += PLANKS.height) {
    const plank = top.part([0, y, top.width, PLANKS.height]);
    mottle(plank, random, { colour: 0x7a4c26, opacity: 0.5, patch: [0.45, 0.012] });
  }
  const cloth = top.part([0, 0.17, top.width, 0.58]);
  cloth.fill(LINEN);
  for (let y = 0; y < cloth.height; y += 0.004) {
    cloth.rectangle([0, y, cloth.width, 0.0012], 0xb8a888, random.between(0.05, 0.25));
  }
  const border = tiles(56, [LINEN, 0x5d7fa3, 0x2f4f78, 0xb9c7d2]);
  for (const y of [0.012, cloth.height - 0.062])
    border(cloth.part([0, y, cloth.width, 0.05]), random);
};

export const wallOfPostcards: Painter = (wall, random) => {
  POSTCARDS.forEach((picture, i) => {
    const [width, height] = i % 2 ? [0.11, 0.15] : [0.17, 0.12];
    const [left, top] = [0.08 + 0.21 * i - width / 2, wall.height - random.between(0.24, 0.3)];
    wall.rectangle([left + 0.003, top + 0.004, width, height], BLACK, 0.25);
    wall.rectangle([left, top, width, height], 0xfbf7ee);
    picture(wall.part(inset([left, top, width, height], 0.007)), random);
    wall.disc([left + width / 2, top + 0.004], 0.005, BRASS);
  });
  wall.rectangle([0, wall.height - 0.035, wall.width, 0.035], 0xece6d8);
};
