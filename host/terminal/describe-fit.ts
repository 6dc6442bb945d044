import { counted, rowNoun } from "../../core/document/counting.ts";
import { OUTLIER, type PairDocument } from "../../core/document/document.ts";
import { structureNoun } from "../../core/document/palette.ts";
import { MODELS } from "../../core/geometry/models.ts";

export function sizeOf({ labels }: PairDocument, label: number): number {
  return labels.reduce((size, one) => size + Number(one === label), 0);
}

/** Such as "237 matches: 2 planes, 77 outliers". */
export function headline(document: PairDocument): string {
  const { points, model, structures } = document;
  const found = counted(structures.length, structureNoun(model));
  const outliers = counted(sizeOf(document, OUTLIER), "outlier");
  return `${counted(points.count, rowNoun(document))}: ${found}, ${outliers}`;
}

export function structureTable(document: PairDocument): string[] {
  const rows = document.structures.map(({ label, fitted }) => [
    String(label),
    String(sizeOf(document, label)),
    fitted?.scale.toPrecision(2) ?? "",
  ]);
  if (rows.length === 0) return [];
  return [["label", "size", "scale"], ...rows].map((row) =>
    row.map((cell) => cell.padStart(8)).join(""),
  );
}

/** What the user should know of a result that may not be the one they hoped for. */
export function caveatsOf(document: PairDocument, title: string): string[] {
  const { points, model, structures } = document;
  const noun = structureNoun(model);
  const rows = counted(points.count, rowNoun(document));
  if (points.count <= MODELS[model].sampleSize) {
    const needed = `more than ${MODELS[model].sampleSize}`;
    return [
      `${title} has only ${rows}, too few to find any ${noun}, which takes ${needed}. Add more.`,
    ];
  }
  if (structures.length === 0) {
    const advice =
      rowNoun(document) === "match"
        ? "The photos may be unrelated: check that they show one scene, or try"
        : "Try";
    return [
      `No ${noun} was found among the ${rows} of ${title}. ${advice} another --model or a higher --detail.`,
    ];
  }
  const undetermined = structures
    .filter(({ fitted }) => fitted?.degeneracy)
    .map(
      ({ label }) =>
        `The fundamental matrix of structure ${label} is not determined: ` +
        "its matches lie on one plane, or the camera only turned. Try --model homography.",
    );
  const { count } = document.fitSettings;
  if (count === null || structures.length >= count) return undetermined;
  const found = counted(structures.length, noun);
  return [
    `Only ${found} of the ${count} asked for could be fitted to the ${rows} of ${title}.`,
    ...undetermined,
  ];
}
