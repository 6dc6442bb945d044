/** SVG path data. */
import type { ScreenPoint } from "../state/projection.ts";

export function polyline(points: readonly ScreenPoint[]): string {
  return `M${points.map(({ x, y }) => `${x} ${y}`).join("L")}`;
}

export function polygon(points: readonly ScreenPoint[]): string {
  return `${polyline(points)}Z`;
}

export function circle({ x, y }: ScreenPoint, radius: number): string {
  const half = (to: number): string => `A${radius} ${radius} 0 0 0 ${to} ${y}`;
  return `M${x - radius} ${y}${half(x + radius)}${half(x - radius)}Z`;
}

/** Four arms that leave the middle free. */
export function crosshair({ x, y }: ScreenPoint, from: number, to: number): string {
  const arms = [-1, 1].map((sign) => {
    const [start, length] = [sign * from, sign * (to - from)];
    return `M${x + start} ${y}h${length}M${x} ${y + start}v${length}`;
  });
  return arms.join("");
}
