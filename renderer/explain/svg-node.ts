/** An SVG element as data, so that the window and an exported figure show the same drawing. */
import { pointText } from "../../core/formats/figure/svg.ts";
import type { Point } from "../../core/geometry/views.ts";

export interface SvgNode {
  readonly tag: "path" | "rect" | "text" | "image";
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
}

/** The colour of the text: dark or light by the theme, and never that of a structure. */
export const INK = "currentColor";

/** Dots of one path do not darken each other, so short paths let density show. */
const DOTS_PER_PATH = 25;

export function dots(
  centres: readonly Point[],
  radius: number,
  colour: string,
  opacity: number,
): SvgNode[] {
  const count = Math.ceil(centres.length / DOTS_PER_PATH);
  const paths = new Array<string>(count).fill("");
  centres.forEach((centre, i) => (paths[i % count] += `M${pointText(centre)}h0.01`));
  const style = { stroke: colour, "stroke-width": 2 * radius, "stroke-linecap": "round" };
  return paths.map((d) => ({
    tag: "path",
    attributes: { d, ...style, "stroke-opacity": opacity },
  }));
}
