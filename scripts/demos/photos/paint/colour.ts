import type { Random } from "../../../../core/random.ts";

/** 0xrrggbb. */
export type Colour = number;

export const BLACK = 0x000000;
export const WHITE = 0xffffff;

export function mix(from: Colour, to: Colour, share: number): Colour {
  let mixed = 0;
  for (let shift = 0; shift <= 16; shift += 8) {
    const start = (from >> shift) & 255;
    mixed |= Math.round(start + share * (((to >> shift) & 255) - start)) << shift;
  }
  return mixed;
}

/** Towards white for an amount up to 1, and towards black for one down to −1. */
export function lighten(colour: Colour, amount: number): Colour {
  return mix(colour, amount > 0 ? WHITE : BLACK, Math.abs(amount));
}

export function pick<Item>(items: readonly Item[], random: Random): Item {
  return items[random.below(items.length)];
}

/** One of the colours, made lighter or darker by up to `spread`. */
export function vary(colours: readonly Colour[], spread: number, random: Random): Colour {
  return lighten(pick(colours, random), random.between(-spread, spread));
}
