/** Outlines, curves, lines and hatching: drawn over the photos and under the markers. */
import { type PairDocument, shownLabels } from "../../project/document.ts";
import { areaPath } from "../../project/paint-paths.ts";
import { HATCHING, linkOpacity, MARKER_EDGE_COLOUR } from "../../project/palette.ts";
import { type Point, pointOf, seenRuns } from "../../geometry/views.ts";
import type { ExportRequest } from "../format.ts";
import type { Figure, Layer, Panel } from "./layout.ts";
import { SCREEN_PIXEL } from "./view.ts";
import { element, group, polygonsText, polylineText, withOpacity } from "./svg.ts";

/** In pixels of the figure. */
const CURVE_WIDTH = 4;
const LINE_WIDTH = SCREEN_PIXEL;

/** The dark edge of a line, as in the window. */
const EDGE = { width: 1.5 * SCREEN_PIXEL, opacity: 0.4 };

/** The overlays that are clipped to a panel. */
export function overlayElements(
  request: ExportRequest,
  { layers }: Figure,
  panel: Panel,
): string[] {
  const { document, figure: seen } = request;
  const curves = (seen?.bordered === false ? [] : layers).flatMap((layer) =>
    withOpacity(seen?.opacity.outlines, curveElements(document, layer, panel)),
  );
  if (!seen || !panel.pane) return curves;
  const { outlines, tint, epipolarLines, vectors } = panel.pane;
  const shapes = layers.flatMap(({ label, colour, background }) => {
    const rings = outlines.find((outline) => outline.label === label)?.rings;
    if (!rings) return [];
    const d = polygonsText(rings.map((ring) => ring.map(panel.place)));
    const inside = { d, fill: colour, "fill-opacity": tint, "fill-rule": "evenodd" };
    return group("g", { id: `outline-${panel.view + 1}-${label}` }, [
      ...(tint > 0 && !background ? [element("path", inside)] : []),
      ...(seen.bordered
        ? withOpacity(seen.opacity.outlines, outlinedPath(d, colour, CURVE_WIDTH))
        : []),
    ]);
  });
  const current = layers.find(({ label }) => label === seen.current);
  const epipolar = epipolarLines.flatMap((line) =>
    outlinedPath(polylineText(lineAcross(panel, line)), current?.colour ?? "#ffffff", LINE_WIDTH),
  );
  const track = (row: number): Point[][] =>
    seenRuns(document.points, row).map((run) => run.map(panel.place));
  const links = linkElements(document, layers, vectors, seen.opacity.links, track);
  return [...hatching(document, panel), ...curves, ...shapes, ...epipolar, ...links];
}

/** The lines from photo to photo. */
export function lineElements(
  { document, figure }: ExportRequest,
  { layers, panels }: Figure,
): string[] {
  if (!figure) return [];
  return linkElements(document, layers, figure.lines, figure.opacity.links, (row) => [
    panels.map((panel) => panel.place(pointOf(document.points, row, panel.view))),
  ]);
}

function linkElements(
  document: PairDocument,
  layers: readonly Layer[],
  rows: Int32Array,
  opacity: number,
  runsOf: (row: number) => Point[][],
): string[] {
  const labels = shownLabels(document);
  return layers.flatMap(({ label, colour: stroke }) => {
    const own = [...rows].filter((row) => labels[row] === label);
    if (own.length === 0) return [];
    const strokeStyle = {
      fill: "none",
      stroke,
      "stroke-width": LINE_WIDTH,
      "stroke-opacity": linkOpacity(label, opacity),
    };
    const paths = own.map((row) => element("path", { d: runsOf(row).map(polylineText).join("") }));
    return group("g", { class: "links", ...strokeStyle }, paths);
  });
}

/** A structure's line or circle. */
function curveElements({ model, structures }: PairDocument, layer: Layer, panel: Panel): string[] {
  if (model !== "line" && model !== "circle") return [];
  const parameters = structures.find(({ label }) => label === layer.label)?.fitted?.parameters;
  if (!parameters) return [];
  const strokeStyle = { fill: "none", stroke: layer.colour, "stroke-width": CURVE_WIDTH };
  if (model === "line") {
    const [[x1, y1], [x2, y2]] = lineAcross(panel, parameters);
    return [element("line", { x1, y1, x2, y2, ...strokeStyle })];
  }
  const [cx, cy] = panel.place([parameters[0], parameters[1]]);
  return [element("circle", { cx, cy, r: parameters[2] * panel.scale, ...strokeStyle })];
}

/** Two points beyond the panel's edges on the line a x + b y + c = 0, where a² + b² = 1. */
function lineAcross({ shown, place }: Panel, [a, b, c]: readonly number[]): Point[] {
  const [x, y] = [shown.left + shown.width / 2, shown.top + shown.height / 2];
  const [off, reach] = [a * x + b * y + c, shown.width + shown.height];
  return [-reach, reach].map((along) => place([x - off * a - along * b, y - off * b + along * a]));
}

function outlinedPath(d: string, stroke: string, width: number): string[] {
  const edge = { stroke: MARKER_EDGE_COLOUR, "stroke-opacity": EDGE.opacity };
  return group("g", { fill: "none", "stroke-linejoin": "round" }, [
    element("path", { d, ...edge, "stroke-width": width + EDGE.width }),
    element("path", { d, stroke, "stroke-width": width }),
  ]);
}

function hatching({ ignored, photos }: PairDocument, panel: Panel): string[] {
  const [area, photo] = [ignored[panel.view], photos[panel.view]];
  if (!area || !photo) return [];
  const id = `ignored-${panel.view + 1}`;
  const { line, ground, opacity } = HATCHING;
  const pitch = SCREEN_PIXEL * HATCHING.pitch;
  const cell = [photo.width / area.width, photo.height / area.height].map((it) => it * panel.scale);
  const transform = `translate(${panel.place([-0.5, -0.5])}) scale(${cell})`;
  const tile = { width: pitch, height: pitch };
  const { left: x, top: y, width, height } = panel;
  return [
    ...group(
      "pattern",
      {
        id: `${id}-hatching`,
        ...tile,
        patternUnits: "userSpaceOnUse",
        patternTransform: "rotate(45)",
      },
      [
        element("rect", { ...tile, fill: ground }),
        element("rect", { ...tile, width: pitch / 5, fill: line }),
      ],
    ),
    ...group("clipPath", { id }, [element("path", { d: areaPath(area), transform })]),
    element("rect", {
      x,
      y,
      width,
      height,
      fill: `url(#${id}-hatching)`,
      opacity,
      "clip-path": `url(#${id})`,
    }),
  ];
}
