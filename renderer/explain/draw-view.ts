/** What a slide draws over a photo or a plain canvas. */
import { otherView, pointOf, type View } from "../../core/geometry/views.ts";
import { MARKER_EDGE_COLOUR } from "../../core/project/palette.ts";
import { circle, polyline } from "../stage/paths.ts";
import { type Box, centreOf, Projection } from "../state/projection.ts";
import type { Highlight, Subject } from "./stage.ts";
import { INK, type SvgNode } from "./svg-node.ts";

/** The opacity of the black over a photo, which lets highlighted rows stand out. */
export const VEIL = 0.4;

const BAND_OPACITY = 0.16;

/** Shows all of `frame` in a box of the same shape. */
export function projectionOnto(box: Box, frame: Box): Projection {
  const { x, y } = centreOf(frame);
  return new Projection(box, [x, y], box.width / frame.width);
}

/** Models, samples and motion vectors. Lines get thicker with the picture. */
export function drawHighlight(
  { document: { points, model }, palette }: Subject,
  { models = [], samples = [], vectors = [], band }: Highlight,
  { view, projection, hasPhoto }: { view: View; projection: Projection; hasPhoto: boolean },
): SvgNode[] {
  const width = Math.max(1.5, projection.pane.width / 300);
  const ink = hasPhoto ? "#ffffff" : INK;
  const placeOf = (row: number, at: View = view): ReturnType<Projection["toScreen"]> =>
    projection.toScreen(pointOf(points, row, at));
  const line = (
    d: string,
    stroke: string,
    thickness: number,
    opacity = 1,
    kind = "stroke",
  ): SvgNode => ({
    tag: "path",
    attributes: {
      class: kind,
      d,
      fill: "none",
      stroke,
      "stroke-width": thickness,
      "stroke-opacity": opacity,
    },
  });
  const edged = (d: string, colour: string, kind: string): SvgNode[] => [
    line(d, MARKER_EDGE_COLOUR, 2 * width, 0.4),
    line(d, colour, width, 1, kind),
  ];

  const shapes = (points.dimension === 2 ? models : []).map(({ label, parameters }) => {
    const [x, y, radius] = parameters;
    const d =
      model === "line"
        ? polyline(projection.lineOnScreen(parameters))
        : circle(projection.toScreen([x, y]), radius * projection.scale);
    return { d, colour: palette.colourOf(label) };
  });
  const spokes = samples.map((sample) => {
    const ends = sample.map((row) => placeOf(row));
    return ends.map((end) => polyline([ends[0], end]) + circle(end, 3 * width)).join("");
  });
  const moves = (view === 0 ? vectors : [])
    .map((row) => [placeOf(row), placeOf(row, otherView(view))])
    .filter(([{ x }]) => !Number.isNaN(x));
  return [
    ...(band
      ? shapes.map(({ d, colour }) => line(d, colour, 2 * band * projection.scale, BAND_OPACITY))
      : []),
    ...shapes.flatMap(({ d, colour }) => edged(d, colour, model)),
    ...(moves.length > 0 ? [line(moves.map(polyline).join(""), ink, width / 1.5, 0.7)] : []),
    ...spokes.flatMap((d) => edged(d, ink, "sample")),
  ];
}
