import type { Size } from "../../core/image.ts";
import type { Box } from "../state/projection.ts";
import type { Figure, Mark } from "./stage.ts";

/** In CSS pixels. */
const DOT_RADIUS = 1.3;
const PROMINENT_RADIUS = 2.3;
const MIN_BAR_HEIGHT = 3;
/** Dots are translucent, so that density shows. */
const DOT_OPACITY = 0.6;

/** Where a mark lies in a chart of this size, in CSS pixels from the top left. */
export function boxOf(mark: Mark, chart: Size): Box {
  const x = mark.x * chart.width;
  if (mark.width !== undefined) {
    const width = mark.width * chart.width;
    const height = Math.max(MIN_BAR_HEIGHT, mark.y * chart.height);
    return { left: x - width / 2, top: chart.height - height, width, height };
  }
  const radius = mark.isProminent ? PROMINENT_RADIUS : DOT_RADIUS;
  const top = (1 - mark.y) * chart.height - radius;
  return { left: x - radius, top, width: 2 * radius, height: 2 * radius };
}

/** The nearest dot, or the bar in whose column this point lies. Null if there are no marks. */
export function markAt({ marks }: Figure, chart: Size, x: number, y: number): number | null {
  let nearest = null;
  let minSquared = Infinity;
  marks.forEach((mark, index) => {
    const across = mark.x * chart.width - x;
    const up = mark.width === undefined ? (1 - mark.y) * chart.height - y : 0;
    const squared = across * across + up * up;
    if (squared < minSquared) [nearest, minSquared] = [index, squared];
  });
  return nearest;
}

export function paintFigure(context: CanvasRenderingContext2D, figure: Figure, chart: Size): void {
  const { marks, picture } = figure;
  if (picture) {
    const source = new OffscreenCanvas(picture.width, picture.height);
    source.getContext("2d")?.putImageData(picture, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(source, 0, 0, chart.width, chart.height);
  }
  for (const mark of marks.toSorted((a, b) => Number(!!a.isProminent) - Number(!!b.isProminent))) {
    if (mark.colour === null) continue;
    const { left, top, width, height } = boxOf(mark, chart);
    const isDot = mark.width === undefined;
    context.fillStyle = mark.colour;
    context.globalAlpha = isDot && !mark.isProminent ? DOT_OPACITY : 1;
    context.beginPath();
    context.roundRect(left, top, width, height, isDot ? width / 2 : [2, 2, 0, 0]);
    context.fill();
  }
}
