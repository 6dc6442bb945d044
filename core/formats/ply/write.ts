/** The triangulated matches as an ASCII PLY point cloud. */
import type { PairDocument } from "../../project/document.ts";
import { colourOf } from "../../project/palette.ts";
import {
  bodiesInDepth,
  type Cloud,
  cloudOf,
  NO_COMMON_SCALE,
  secondCameraCentre,
} from "../../motion/triangulate.ts";
import { motionOf } from "../../motion/scene.ts";
import { textFile } from "../bytes/text.ts";
import { type CalibratedMotion, neededMotion } from "../exported-motion.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { accepted } from "../refusals.ts";

/** The precision of a 32-bit float. */
const DIGITS = 7;

const PROPERTIES = [
  "float x",
  "float y",
  "float z",
  "uchar red",
  "uchar green",
  "uchar blue",
  "int label",
  "int row",
];

/** What to write, or why there is nothing. */
export function planPly(document: PairDocument): (Cloud & { found: CalibratedMotion }) | string {
  const found = neededMotion(document);
  if (typeof found === "string") return found;
  const cloud = cloudOf(document, found);
  if (cloud.rows.length > 0) return { ...cloud, found };
  return found.motions.length === 0 && found.withheld.length > 0
    ? `it needs a pose, and structure ${found.withheld[0].label} has none. ${found.withheld[0].reason}`
    : "no structure shows parallax, so the matches have no depth.";
}

export function writePly({ name, document }: ExportRequest): WrittenFiles {
  const { found, rows, positions } = accepted(name, planPly(document));
  const numbers = (values: ArrayLike<number>): string =>
    Array.from(values, (value) => Number(value.toPrecision(DIGITS))).join(" ");
  const colours = new Map(
    document.structures.map((structure) => [
      structure.label,
      [1, 3, 5].map((at) => parseInt(colourOf(structure).slice(at, at + 2), 16)).join(" "),
    ]),
  );
  const bodies = bodiesInDepth(found);
  const comments = [
    "In the first camera's frame: x right, y down, z ahead. The unit is the baseline.",
    `focal ${numbers(found.calibration.cameras.map(({ focal }) => focal))} ${found.calibration.source}`,
    ...(bodies.length > 1 ? [NO_COMMON_SCALE] : []),
    ...found.withheld.map(
      ({ label, reason }) => `label ${label} is left out. ${reason.replace("°", " degrees")}`,
    ),
    ...bodies.flatMap((labels) => {
      const motion = motionOf(found, labels[0]);
      if (!motion) return [];
      const pose = `centre ${numbers(secondCameraCentre(motion))} rotation ${numbers(motion.rotation)}`;
      return `camera2 labels ${labels.join()} ${pose}${motion.alternative ? " (one of two solutions)" : ""}`;
    }),
  ];
  const vertices = Array.from(rows, (row, index) => {
    const label = document.labels[row];
    return `${numbers(positions.subarray(3 * index, 3 * index + 3))} ${colours.get(label)} ${label} ${row}`;
  });
  const header = [
    "ply",
    "format ascii 1.0",
    ...comments.map((comment) => `comment ${comment}`),
    `element vertex ${rows.length}`,
    ...PROPERTIES.map((property) => `property ${property}`),
    "end_header",
  ];
  const unplaced =
    rows.length < document.points.count ? ["outliers and matches without depth"] : [];
  return {
    files: [textFile(name, header.concat(vertices))],
    leftOut: unplaced,
  };
}
