import type { Random } from "../../../../core/random.ts";
import type { Canvas, Point } from "../paint/canvas.ts";
import { BLACK, vary, type Colour } from "../paint/colour.ts";
import { mottle } from "../paint/mottle.ts";

export interface Bond {
  readonly colours: readonly Colour[];
  /** How much lighter or darker than its colour a block may be. */
  readonly spread: number;
  /** The shortest and the longest block. */
  readonly lengths: Point;
  readonly height: number;
  readonly joint: number;
  readonly mortar: Colour;
}

export const BRICK: Bond = {
  colours: [0xb2593c, 0xa84e36, 0xbf6b48, 0xb2593c, 0x9c4a38, 0xc57d58, 0x7d4034],
  spread: 0.1,
  lengths: [0.3, 0.38],
  height: 0.125,
  joint: 0.018,
  mortar: 0xc4ab94,
};

export const SANDSTONE: Bond = {
  colours: [0xd9c8a6, 0xcdb994, 0xe2d4b8, 0xbfae90],
  spread: 0.09,
  lengths: [0.45, 1],
  height: 0.36,
  joint: 0.025,
  mortar: 0x8f8068,
};

/** Rows of bricks, stones, slabs or planks, each with its own length and shade. */
export function courses(canvas: Canvas, random: Random, bond: Bond): void {
  const { colours, spread, lengths, height, joint, mortar } = bond;
  canvas.fill(mortar);
  for (let top = 0; top < canvas.height; top += height) {
    for (let left = -random.between(0, lengths[0]); left < canvas.width;) {
      const length = random.between(...lengths);
      canvas.rectangle([left, top, length - joint, height - joint], vary(colours, spread, random));
      left += length;
    }
  }
}

/** Rain streaks, and the dirt that gathers at a wall's foot. */
export function weather(canvas: Canvas, random: Random): void {
  mottle(canvas, random, { colour: 0x2e241c, opacity: 0.22, patch: [0.9, 3] });
  canvas.part([0, canvas.height - 0.9, canvas.width, 0.9]).gradient(BLACK, BLACK, [0, 0.22]);
}
