/** SVG elements as text, with all content escaped. */
import type { Point } from "../../geometry/views.ts";

type Attributes = Record<string, string | number>;

const ENTITIES: Partial<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
};

/** Characters that XML forbids outright become spaces. */
export function escapeText(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, (letter) => ENTITIES[letter] ?? " ");
}

export function element(name: string, attributes: Attributes, text?: string): string {
  const end = text === undefined ? "/>" : `>${escapeText(text)}</${name}>`;
  return `<${name}${attributeText(attributes)}${end}`;
}

/** An element and its children, a line each. */
export function group(name: string, attributes: Attributes, children: readonly string[]): string[] {
  return [`<${name}${attributeText(attributes)}>`, ...children, `</${name}>`];
}

/** Opaque elements get no group, which would only slow the rasteriser. */
export function withOpacity(opacity: number | undefined, elements: string[]): string[] {
  return opacity === undefined || opacity === 1 ? elements : group("g", { opacity }, elements);
}

/** Numbers go to a hundredth of a pixel. */
function attributeText(attributes: Attributes): string {
  return Object.entries(attributes)
    .map(
      ([key, value]) =>
        ` ${key}="${typeof value === "number" ? Number(value.toFixed(2)) : escapeText(value)}"`,
    )
    .join("");
}

export function pointText([x, y]: Point): string {
  return `${Math.round(100 * x) / 100},${Math.round(100 * y) / 100}`;
}

export function polylineText(points: readonly Point[]): string {
  return `M${points.map(pointText).join("L")}`;
}

export function polygonsText(rings: readonly (readonly Point[])[]): string {
  return rings.map((ring) => `${polylineText(ring)}Z`).join("");
}
