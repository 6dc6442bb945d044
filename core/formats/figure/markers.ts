/** Each structure is a named group of copies of one marker, so it is easy to restyle in an editor. */
import type { Point } from "../../geometry/views.ts";
import { OUTLIER } from "../../project/document.ts";
import { DIFFERS_HIGHLIGHT, MARKER_EDGE_COLOUR, shapeOf } from "../../project/palette.ts";
import type { Figure, Layer } from "./layout.ts";
import { element, escapeText, group, pointText } from "./svg.ts";

/** Shares of a marker's radius. Outliers are drawn smaller, to stay in the background. */
const OUTLIER_SHARE = 0.8;
const EDGE_SHARE = 0.18;

/** Above this count markers are drawn as dots: shapes would be too small to see, and too slow to render. */
const MAX_SHAPED_MARKERS = 20_000;

/** A rasteriser's time for a path grows faster than its length. */
const DOTS_PER_PATH = 200;

/** `prefix` keeps the ids apart in a file that has several sets of markers. */
export function markerElements(
  { layers, markerRadius, highlights }: Pick<Figure, "layers" | "markerRadius" | "highlights">,
  prefix = "",
): string[] {
  const isDense = layers.reduce((sum, { centres }) => sum + centres.length, 0) > MAX_SHAPED_MARKERS;
  const edgeWidth = EDGE_SHARE * markerRadius;
  const markers = layers.flatMap((layer) => {
    const radius = markerRadius * (layer.label <= OUTLIER ? OUTLIER_SHARE : 1);
    return group("g", { id: `${prefix}label-${layer.label}` }, [
      `<title>${escapeText(layer.name)}</title>`,
      ...(isDense ? dots(layer, radius) : copies(layer, radius, edgeWidth, prefix)),
    ]);
  });
  if (highlights.length === 0) return markers;
  return [...markers, ...group("g", { id: "differences" }, rings(highlights, markerRadius))];
}

/** The highlights around markers of this radius. */
export function rings(centres: readonly Point[], markerRadius: number): string[] {
  const r = DIFFERS_HIGHLIGHT.radius * markerRadius;
  const strokeStyle = {
    fill: "none",
    stroke: DIFFERS_HIGHLIGHT.colour,
    "stroke-width": 2.5 * EDGE_SHARE * markerRadius,
  };
  return group(
    "g",
    strokeStyle,
    centres.map(([cx, cy]) => element("circle", { cx, cy, r })),
  );
}

/** Centred on the origin. The border is a larger copy under it, which is quicker to draw than a stroke. */
export function marker({ label, colour }: Layer, radius: number, edgeWidth: number): string[] {
  const shape = shapeOf(label);
  const [[ax, ay], [bx, by]] = shape;
  // All sides of a shape are equally far from its middle.
  const apothem = Math.abs(ax * by - ay * bx) / Math.hypot(bx - ax, by - ay);
  const polygon = (size: number, fill: string): string => {
    const points = shape.map(([x, y]) => pointText([x * size, y * size])).join(" ");
    return element("polygon", { points, fill });
  };
  return [polygon(radius + edgeWidth / apothem, MARKER_EDGE_COLOUR), polygon(radius, colour)];
}

function copies(layer: Layer, radius: number, edgeWidth: number, prefix: string): string[] {
  const id = `${prefix}marker-${layer.label}`;
  return [
    ...group("defs", {}, group("g", { id }, marker(layer, radius, edgeWidth))),
    ...layer.centres.map(([x, y]) => element("use", { "xlink:href": `#${id}`, x, y })),
  ];
}

function dots({ centres, colour }: Layer, radius: number): string[] {
  const paths = Array.from({ length: Math.ceil(centres.length / DOTS_PER_PATH) }, (_, at) => {
    const some = centres.slice(at * DOTS_PER_PATH, (at + 1) * DOTS_PER_PATH);
    return element("path", { d: some.map((centre) => `M${pointText(centre)}h0`).join("") });
  });
  return group(
    "g",
    { stroke: colour, "stroke-width": 2 * radius, "stroke-linecap": "round" },
    paths,
  );
}
