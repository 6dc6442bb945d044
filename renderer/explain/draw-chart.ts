/** A chart's geometry. All lengths are in ems, so it is the same chart at any size. */
import type { Point } from "../../core/geometry/views.ts";
import type { Box } from "../state/projection.ts";
import type { Figure, Guide, Mark } from "./stage.ts";
import { dots, INK, type SvgNode } from "./svg-node.ts";

const MARGINS = { left: 4.4, top: 1.5, right: 1.2, bottom: 3.1 };
const DOT_RADIUS = 0.13;
const PROMINENT_RADIUS = 0.23;
const MIN_BAR_HEIGHT = 0.2;
/** A generous mean, for telling whether words would run into each other. */
const LETTER_WIDTH = 0.58;

/** Dots are translucent, so that density shows. */
const DOT_OPACITY = 0.6;
const MUTED = { "fill-opacity": 0.72 };
/** An axis's number stands this share of its length beyond its end, clear of the dots there. */
const LABEL_OFFSET = 0.16;

export class ChartLayout {
  /** Inside the axes. */
  readonly #plot: Box;
  readonly #figure: Figure;
  /** The font's size in pixels. */
  readonly #em: number;

  constructor(figure: Figure, { left, top, width, height }: Box, em: number) {
    this.#figure = figure;
    this.#em = em;
    const side = Math.min(width, height);
    this.#plot = figure.axes
      ? {
          left: left + em * MARGINS.left,
          top: top + em * MARGINS.top,
          width: Math.max(1, width - em * (MARGINS.left + MARGINS.right)),
          height: Math.max(1, height - em * (MARGINS.top + MARGINS.bottom)),
        }
      : {
          left: left + (width - side) / 2,
          top: top + (height - side) / 2,
          width: side,
          height: side,
        };
  }

  draw(): SvgNode[] {
    const { picture, guides = [] } = this.#figure;
    const { left: x, top: y, width, height } = this.#plot;
    const stretched = { x, y, width, height, preserveAspectRatio: "none" };
    const image = { ...stretched, style: "image-rendering:pixelated" };
    return [
      ...this.#axes(),
      ...(picture
        ? [{ tag: "image" as const, attributes: { ...image, "xlink:href": picture } }]
        : []),
      ...this.#bars(),
      ...this.#dots(),
      ...guides.flatMap((guide) => this.#guide(guide)),
      ...this.#notes(),
    ];
  }

  boxOf(mark: Mark): Box {
    const [x, y] = this.#place(mark.x, mark.y);
    if (mark.width === undefined) {
      const radius = this.#em * (mark.isProminent ? PROMINENT_RADIUS : DOT_RADIUS);
      return { left: x - radius, top: y - radius, width: 2 * radius, height: 2 * radius };
    }
    const width = mark.width * this.#plot.width;
    const height = Math.max(this.#em * MIN_BAR_HEIGHT, mark.y * this.#plot.height);
    return { left: x - width / 2, top: this.#plot.top + this.#plot.height - height, width, height };
  }

  /** The nearest dot, or the bar in whose column this point lies. Null if there are no marks. */
  markAt(x: number, y: number): number | null {
    let nearest = null;
    let minSquared = Infinity;
    this.#figure.marks.forEach((mark, index) => {
      const [atX, atY] = this.#place(mark.x, mark.y);
      const squared = (atX - x) ** 2 + (mark.width === undefined ? (atY - y) ** 2 : 0);
      if (squared < minSquared) [nearest, minSquared] = [index, squared];
    });
    return nearest;
  }

  #place(x: number, y: number): Point {
    const { left, top, width, height } = this.#plot;
    return [left + x * width, top + (1 - y) * height];
  }

  /** `y` is that of the text's middle. */
  #text(text: string, [x, y]: Point, anchor: string, style = {}): SvgNode {
    const place = { x, y: y + 0.35 * this.#em, "text-anchor": anchor };
    return {
      tag: "text",
      text,
      attributes: { ...place, "font-size": this.#em, fill: INK, ...style },
    };
  }

  /** Of words in a row, every how-manieth can be shown without their running into each other. */
  #strideOf(words: readonly { at: number; text: string }[]): number {
    const isClear = (stride: number): boolean =>
      words.every(({ at, text }, i) => {
        const next = words.at(i + stride);
        if (!next || i % stride !== 0) return true;
        const letters = (text.length + next.text.length) / 2 + 0.5;
        return (next.at - at) * this.#plot.width >= letters * LETTER_WIDTH * this.#em;
      });
    let stride = 1;
    while (!isClear(stride)) stride++;
    return stride;
  }

  #axes(): SvgNode[] {
    const { axes } = this.#figure;
    if (!axes) return [];
    const em = this.#em;
    const { left, width } = this.#plot;
    const [[middleX, bottom], [, middleY]] = [this.#place(0.5, 0), this.#place(0, 0.5)];
    const upright: Point = [left - em * (MARGINS.left - 0.7), middleY];
    const stride = this.#strideOf(axes.x.ticks);
    return [
      ...axes.y.ticks.flatMap(({ at, text }): SvgNode[] => {
        const [, y] = this.#place(0, at);
        const grid = { d: `M${left} ${y}h${width}`, stroke: INK, "stroke-opacity": 0.15 };
        return [
          { tag: "path", attributes: grid },
          this.#text(text, [left - em / 2, y], "end", MUTED),
        ];
      }),
      ...axes.x.ticks
        .filter((_, i) => i % stride === 0)
        .map(({ at, text }) => this.#text(text, [left + at * width, bottom + em], "middle", MUTED)),
      this.#text(axes.x.title, [middleX, bottom + 2.4 * em], "middle", MUTED),
      this.#text(axes.y.title, upright, "middle", {
        ...MUTED,
        transform: `rotate(-90 ${upright.join(" ")})`,
      }),
    ];
  }

  #bars(): SvgNode[] {
    return this.#figure.marks.flatMap((mark) => {
      if (mark.width === undefined || mark.colour === null) return [];
      const { left: x, top: y, width, height } = this.boxOf(mark);
      return {
        tag: "rect",
        attributes: { x, y, width, height, rx: this.#em / 8, fill: mark.colour },
      };
    });
  }

  /** The commonest colour lies lowest, and prominent dots over all others. */
  #dots(): SvgNode[] {
    return [false, true].flatMap((isProminent) => {
      const byColour = new Map<string, Point[]>();
      for (const { x, y, width, colour, ...mark } of this.#figure.marks) {
        if (width !== undefined || colour === null || !!mark.isProminent !== isProminent) continue;
        const centre = this.#place(x, y);
        if (!byColour.get(colour)?.push(centre)) byColour.set(colour, [centre]);
      }
      const radius = this.#em * (isProminent ? PROMINENT_RADIUS : DOT_RADIUS);
      return [...byColour]
        .sort(([, a], [, b]) => b.length - a.length)
        .flatMap(([colour, centres]) =>
          dots(centres, radius, colour, isProminent ? 1 : DOT_OPACITY),
        );
    });
  }

  #guide({ from, to, text }: Guide): SvgNode[] {
    const em = this.#em;
    const [start, end] = [this.#place(...from), this.#place(...to)];
    const dashed = {
      stroke: INK,
      "stroke-opacity": 0.7,
      "stroke-dasharray": `${em / 3} ${em / 4}`,
    };
    const [beyondX, beyondY] = [0, 1].map((i) => end[i] + LABEL_OFFSET * (end[i] - start[i]));
    const isLeft = end[0] < start[0];
    return [
      { tag: "path", attributes: { d: `M${start}L${end}`, ...dashed, "stroke-width": em / 11 } },
      this.#figure.axes
        ? this.#text(
            text,
            [end[0] + (isLeft ? em : -em) / 2, end[1] - 0.8 * em],
            isLeft ? "start" : "end",
          )
        : this.#text(text, [beyondX, beyondY], "middle"),
    ];
  }

  /** All of them, or none if they are too close. */
  #notes(): SvgNode[] {
    const notes = this.#figure.marks.flatMap(({ x, y, note }) =>
      note ? { at: x, y, text: note } : [],
    );
    if (this.#strideOf(notes) > 1) return [];
    return notes.map(({ at, y, text }) => {
      const [x, top] = this.#place(at, y);
      return this.#text(text, [x, top - 0.85 * this.#em], "middle");
    });
  }
}
