/** How a structure looks and what it is called, alike in the window and in exported figures. */
import type { ModelName } from "../geometry/model-name.ts";
import { OFF_PLANE, OUTLIER, type Structure } from "./document.ts";

/**
 * Okabe and Ito's colours for colour-blind readers, without black, the most unlike first. Four more
 * follow, each far in lightness or in blueness from the colour that shares its shape.
 */
export const COLOURS = [
  "#e69f00",
  "#56b4e9",
  "#009e73",
  "#cc79a7",
  "#f0e442",
  "#0072b2",
  "#d55e00",
  "#a8324e",
  "#9a7bff",
  "#a6e22e",
  "#19c3c3",
];

export const OUTLIER_COLOUR = "#b4b9c2";

const OFF_PLANE_COLOUR = "#f4f1e8";

/** Drawn round every marker, so that it shows on light and dark parts of a photo alike. */
export const MARKER_EDGE_COLOUR = "#101216";

/** Over a region that is ignored. `pitch` is in pixels of the screen. */
export const HATCHING = { pitch: 8, line: "#ffffff", ground: MARKER_EDGE_COLOUR, opacity: 0.6 };

/** Of a match line or a motion vector. An outlier's is fainter than the rest of its layer. */
export function linkOpacity(label: number, layerOpacity: number): number {
  return label === OUTLIER ? layerOpacity / 2 : layerOpacity;
}

/** Round a marker that differs from the reference. In its radii; it clears the points of a star. */
export const DIFFERS_HIGHLIGHT = { colour: "#ff3b4e", radius: 1.9 };

/** What dimming leaves of a photo. */
export const DIMMING = { brightness: 0.55, saturation: 0.7 };

/** From this many pixels of the screen for each of a photo's, they are drawn as squares. */
export const SQUARE_PIXEL_SCALE = 6;

/** The corners of a polygon round the origin, with y down and about the area of a unit circle. */
export type Shape = readonly (readonly [x: number, y: number])[];

/** Corners at equal angles, taking the radii in turn. `phase` offsets them by that share of a step. */
function polygon(corners: number, radii: number[], phase = 0): Shape {
  return Array.from({ length: corners }, (_, corner) => {
    const angle = (2 * Math.PI * (corner + phase)) / corners;
    const radius = radii[corner % radii.length];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
}

/** Six shapes against eleven colours: no two of the first 66 labels look the same. */
const SHAPES = [
  polygon(20, [1]),
  polygon(4, [1.25], 0.5),
  polygon(3, [1.45]),
  polygon(4, [1.3]),
  polygon(3, [1.45], 0.5),
  polygon(10, [1.5, 0.75]),
];

const OUTLIER_SHAPE = polygon(8, [0.42, 1.25]);

/** A small dot, beside the crosses of the outliers and the larger markers of the structures. */
const OFF_PLANE_SHAPE = polygon(12, [0.8]);

const NOUNS: Record<ModelName, string> = {
  homography: "Plane",
  fundamental: "Object",
  line: "Line",
  circle: "Circle",
  motion: "Motion",
};

export function defaultColour(label: number): string {
  if (label === OFF_PLANE) return OFF_PLANE_COLOUR;
  return label > 0 ? COLOURS[(label - 1) % COLOURS.length] : OUTLIER_COLOUR;
}

/** What one structure of a model is called: "plane". */
export function structureNoun(model: ModelName): string {
  return NOUNS[model].toLowerCase();
}

export function defaultName(model: ModelName, label: number): string {
  if (label === OFF_PLANE) return "Off-plane";
  return label > 0 ? `${NOUNS[model]} ${label}` : "Outliers";
}

export function colourOf({ label, colour }: Pick<Structure, "label" | "colour">): string {
  return colour ?? defaultColour(label);
}

/** A background that only the matches tell is marked by `withBackground`. */
export function nameOf(
  model: ModelName,
  { label, name, background }: Pick<Structure, "label" | "name" | "background">,
): string {
  return name ?? (background ? "Background" : defaultName(model, label));
}

export function shapeOf(label: number): Shape {
  if (label === OFF_PLANE) return OFF_PLANE_SHAPE;
  return label > 0 ? SHAPES[(label - 1) % SHAPES.length] : OUTLIER_SHAPE;
}
