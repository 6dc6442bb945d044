import type { Random } from "../../../../core/random.ts";
import type { Box, Canvas, Point } from "../paint/canvas.ts";
import { BLACK, vary, WHITE } from "../paint/colour.ts";
import { mottle } from "../paint/mottle.ts";
import { arc, inset, leaf, star, TAU } from "../paint/shapes.ts";
import type { Painter } from "../scene.ts";
import { type Bond, courses } from "./masonry.ts";

const SETTS: Bond = {
  colours: [0xa19d98, 0x929092, 0xada496, 0x86858a, 0xb5aa98, 0x9c8c80],
  spread: 0.22,
  lengths: [0.3, 0.55],
  height: 0.36,
  joint: 0.035,
  mortar: 0x645e58,
};

const FLAGSTONES: Bond = {
  colours: [0xc9bda8, 0xbcb2a2, 0xd4c8b0, 0xb0a595, 0xc4ad94],
  spread: 0.1,
  lengths: [0.5, 1.1],
  height: 0.6,
  joint: 0.035,
  mortar: 0x6f665a,
};

const KERB: Bond = { ...FLAGSTONES, colours: [0xdad5ca], lengths: [0.9, 1.2], height: 40 };
const KERB_WIDTH = 0.28;
const FALLEN_LEAVES = [0xe0a030, 0xc8642a, 0xe8c85a, 0x7a4424];

export const sky: Painter = (canvas, random) => {
  const { width, height } = canvas;
  canvas.part([0, 0, width, 0.62 * height]).gradient(0x2f6fc0, 0xb5d6ee);
  mottle(canvas, random, {
    colour: WHITE,
    opacity: 0.9,
    patch: [width / 9, height / 12],
    range: [0.48, 0.8],
  });
};

/** A road of setts round a pavement, with a mosaic let into the road. */
export function paving(canvas: Canvas, random: Random, pavement: Box, mosaic: Point): void {
  courses(canvas, random, SETTS);
  canvas.rectangle(inset(pavement, -0.12), BLACK, 0.45);
  courses(canvas.part(pavement), random, KERB);
  courses(canvas.part(inset(pavement, KERB_WIDTH)), random, FLAGSTONES);
  compassRose(canvas, random, mosaic);
  mottle(canvas, random, { colour: 0x2a2620, opacity: 0.28, patch: [3, 3] });
  for (let i = 0; i < 1.5 * canvas.width * canvas.height; i++) {
    const at: Point = [random.between(0, canvas.width), random.between(0, canvas.height)];
    const shape = leaf(at, random.between(0.14, 0.26), random.between(0, TAU));
    canvas.polygon(shape, vary(FALLEN_LEAVES, 0.1, random));
  }
}

function compassRose(canvas: Canvas, random: Random, centre: Point): void {
  canvas.disc(centre, 2.05, SETTS.mortar);
  for (let radius = 2, ring = 0; radius > 0.3; radius -= 0.28, ring++) {
    const stones = Math.round(radius * 17);
    for (let stone = 0; stone < stones; stone++) {
      const [from, to] = [stone, stone + 0.9].map((share) => (TAU * share) / stones);
      const shape = [...arc(centre, radius, from, to), ...arc(centre, radius - 0.25, to, from)];
      canvas.polygon(shape, vary(ring === 0 ? [0xa5553c] : FLAGSTONES.colours, 0.16, random));
    }
  }
  canvas.polygon(star(centre, 1.6, 0.45, 8), 0x39434f);
  canvas.polygon(star(centre, 0.9, 0.22, 4), 0xe8dcc0);
}
