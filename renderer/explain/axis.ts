export interface Axis {
  readonly title: string;
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
}

export interface Scale extends Axis {
  /** Where a value lies, from 0 to 1. */
  place(value: number): number;
}

const MAX_TICKS = 5;
/**
 * Noise-free data gives weights a billion times the rest. Values more decades below the highest are
 * clamped.
 */
const MAX_DECADES = 15;

const SHORT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function short(value: number): string {
  return value > 0 && value < 1e-3 ? value.toExponential(0) : SHORT.format(value);
}

/** From 0 to the first round number that holds every value. */
export function linearScale(title: string, values: readonly number[]): Scale {
  const highest = values.reduce((a, b) => Math.max(a, b), 0) || 1;
  const decade = 10 ** Math.floor(Math.log10(highest / MAX_TICKS));
  const step = decade * ([1, 2, 5].find((times) => times * decade * MAX_TICKS >= highest) ?? 10);
  const steps = Math.ceil(highest / step);
  const ticks = Array.from({ length: steps + 1 }, (_, i) => ({
    at: i / steps,
    text: short(i * step),
  }));
  return { title, ticks, place: (value) => value / (steps * step) };
}

/** Spans the positive values, with a tick at powers of ten. */
export function logScale(title: string, values: readonly number[]): Scale {
  const powers = values.map(Math.log10).filter(Number.isFinite);
  const highest = powers.reduce((a, b) => Math.max(a, b), powers[0] ?? 0);
  const lowest = powers.reduce((a, b) => Math.min(a, b), highest);
  const low = Math.floor(Math.max(lowest, highest - MAX_DECADES));
  const span = Math.max(1, highest - low);
  const stride = Math.ceil(span / MAX_TICKS);
  const ticks = Array.from({ length: Math.floor(span / stride) + 1 }, (_, i) => ({
    at: (i * stride) / span,
    text: short(10 ** (low + i * stride)),
  }));
  return { title, ticks, place: (value) => Math.max(0, (Math.log10(value) - low) / span) };
}

/** One slot for each name, for bars. `place` takes an index. */
export function slotScale(title: string, names: readonly string[]): Scale & { width: number } {
  const place = (index: number): number => (index + 0.5) / names.length;
  const ticks = names.map((text, index) => ({ at: place(index), text }));
  return { title, ticks, place, width: Math.min(0.1, 0.7 / names.length) };
}

/** The place of the bar in a slot, up to this value. */
export function bar(
  x: Scale & { width: number },
  y: Scale,
  slot: number,
  value: number,
): { x: number; y: number; width: number } {
  return { x: x.place(slot), y: y.place(value), width: x.width };
}
