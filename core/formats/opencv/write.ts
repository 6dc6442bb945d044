/** The dialect of YAML that `cv::FileStorage` reads. */
import type { PairDocument, Structure } from "../../project/document.ts";
import { labelSizes } from "../../project/rows.ts";
import { withBackground } from "../../motion/background.ts";
import { type Motion, motionOf, type PoseSolution } from "../../motion/scene.ts";
import { type PointSet, viewOf } from "../../points.ts";
import { textFile } from "../bytes/text.ts";
import { PARAMETER_NAMES } from "../exported-models.ts";
import { type ExportedMotion, exportedMotion, exportedReason } from "../exported-motion.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";

/** OpenCV's parser refuses very long lines and strings. */
const VALUES_PER_LINE = 6;
const MAX_STRING_LENGTH = 1_000;

const ESCAPES: Partial<Record<string, string>> = {
  '"': '\\"',
  "\\": "\\\\",
  "\n": "\\n",
  "\t": "\\t",
};

export function writeOpenCv({ name, document }: ExportRequest): WrittenFiles {
  const { model, points, labels, scores, fitSettings, matchSettings } = document;
  const sizes = labelSizes(labels);
  const found = exportedMotion(document);
  const entries = withBackground(document).structures.flatMap((structure) => [
    "-",
    ...indent(structureLines(structure, sizes.get(structure.label) ?? 0, document)),
    ...indent(
      motionLines(motionOf(found, structure.label), exportedReason(document, structure.label)),
    ),
  ]);
  const lines = [
    "%YAML:1.0",
    "---",
    `model: ${text(model)}`,
    ...(found ? cameraLines(found) : []),
    ...(entries.length > 0 ? ["structures:", ...indent(entries)] : ["structures: []"]),
    ...(document.labelSource === "fit" ? settingLines("fitSettings", fitSettings) : []),
    ...(matchSettings ? settingLines("matchSettings", matchSettings) : []),
    ...pointLines(points),
    ...matrix("labels", labels, 1),
    ...(scores ? matrix("scores", scores, 1) : []),
  ];
  return { files: [textFile(name, lines)] };
}

function structureLines(
  { label, name, colour, fitted, background, rigid }: Structure,
  size: number,
  { model, points }: PairDocument,
): string[] {
  const columns = model === "motion" ? points.dimension : 3;
  return [
    `label: ${label}`,
    `size: ${size}`,
    ...(name === null ? [] : [`name: ${text(name)}`]),
    ...(colour === null ? [] : [`colour: ${text(colour)}`]),
    ...(model === "fundamental"
      ? [`background: ${background ? 1 : 0}`, `rigid: ${rigid === false ? 0 : 1}`]
      : []),
    ...(fitted
      ? [
          `scale: ${real(fitted.scale)}`,
          ...matrix(PARAMETER_NAMES[model], new Float64Array(fitted.parameters), columns),
        ]
      : []),
  ];
}

function cameraLines({ source, matrices, lens }: ExportedMotion): string[] {
  const lines = matrices.flatMap((k, view) => matrix(`K${view + 1}`, new Float64Array(k), 3));
  return [
    `focalSource: ${text(source)}`,
    ...lines,
    `projection: ${text(lens.projection)}`,
    `distortion: ${real(lens.distortion)}`,
    `quartic: ${real(lens.quartic)}`,
  ];
}

function motionLines(motion: Motion | undefined, missing?: string): string[] {
  if (!motion) return missing ? [`motionMissing: ${text(missing)}`] : [];
  const { uncertainty, alternative } = motion;
  return [
    ...solutionLines(motion),
    `uncertainty: ${real(uncertainty)}`,
    ...(alternative ? ["alternative:", ...indent(solutionLines(alternative))] : []),
  ];
}

function solutionLines({ rotation, direction, normal }: PoseSolution): string[] {
  return [
    ...matrix("R", new Float64Array(rotation), 3),
    ...(direction ? matrix("t", new Float64Array(direction), 1) : []),
    ...(normal ? matrix("normal", new Float64Array(normal), 1) : []),
  ];
}

/** OpenCV has neither null nor booleans, and no whole number over 31 bits. */
function settingLines(name: string, settings: object): string[] {
  const lines = Object.entries(settings).flatMap(([key, value]: [string, unknown]) => {
    if (value === null) return [];
    if (typeof value === "string") return `${key}: ${text(value)}`;
    const number = Number(value);
    return `${key}: ${number === (number | 0) ? number : real(number)}`;
  });
  return [`${name}:`, ...indent(lines)];
}

/** Matches go as the two lists that `findHomography` takes. */
function pointLines(points: PointSet): string[] {
  if (points.dimension !== 4) return matrix("points", points.coordinates, points.dimension);
  return [0, 1].flatMap((view) => matrix(`points${view + 1}`, viewOf(points, view).coordinates, 2));
}

function matrix(name: string, values: Float64Array | Int32Array, columns: number): string[] {
  const isWhole = values instanceof Int32Array;
  const cells = Array.from(values, isWhole ? String : real);
  const data = Array.from({ length: Math.ceil(cells.length / VALUES_PER_LINE) }, (_, line) =>
    cells.slice(line * VALUES_PER_LINE, (line + 1) * VALUES_PER_LINE).join(", "),
  );
  const fields = [
    `rows: ${values.length / columns}`,
    `cols: ${columns}`,
    `dt: ${isWhole ? "i" : "d"}`,
  ];
  const list = `data: [ ${data.join(",\n   ")} ]`.split("\n");
  return [`${name}: !!opencv-matrix`, ...indent([...fields, ...list])];
}

/** Always with a point, or OpenCV would read a large whole number as an integer that overflows. */
function real(value: number): string {
  if (Number.isNaN(value)) return ".Nan";
  if (!Number.isFinite(value)) return value > 0 ? ".Inf" : "-.Inf";
  return String(value).replace(/^-?\d+(?=e|$)/, "$&.");
}

function text(value: string): string {
  const escaped = value
    .slice(0, MAX_STRING_LENGTH)
    .replace(/["\\\p{Cc}]/gu, (letter) => ESCAPES[letter] ?? " ");
  return `"${escaped}"`;
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `   ${line}`);
}
