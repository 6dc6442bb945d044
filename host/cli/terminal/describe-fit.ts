import { counted, rowNoun } from "../../../core/counting.ts";
import { OUTLIER, type PairDocument } from "../../../core/project/document.ts";
import { MOTION_WORDS } from "../../../core/project/model-wording.ts";
import { structureNoun } from "../../../core/project/palette.ts";

function sizeOf({ labels }: PairDocument, label: number): number {
  return labels.reduce((size, one) => size + Number(one === label), 0);
}

/** Such as "237 matches: 2 planes, 77 outliers". */
export function headline(document: PairDocument): string {
  const { points, model, structures } = document;
  const found = counted(structures.length, structureNoun(model));
  const outliers = counted(sizeOf(document, OUTLIER), "outlier");
  return `${counted(points.count, rowNoun(document))}: ${found}, ${outliers}`;
}

/** Why this model, if Pairfit chose it. */
export function choiceLines({ autoModel }: PairDocument): string[] {
  return autoModel?.reason ? [autoModel.reason] : [];
}

export function structureTable(document: PairDocument): string[] {
  const line = (cells: string[], words?: string): string =>
    cells.map((cell) => ` ${cell.padStart(7)}`).join("") + (words ? `  ${words}` : "");
  const lines = document.structures.map(({ label, name, fitted }) =>
    line(
      [String(label), String(sizeOf(document, label)), fitted?.scale.toPrecision(2) ?? ""],
      [
        fitted?.simplestMotion && MOTION_WORDS[fitted.simplestMotion.kind],
        name && JSON.stringify(name),
      ]
        .filter(Boolean)
        .join("  "),
    ),
  );
  if (lines.length === 0) return [];
  return [
    line(["label", "size", "scale"], document.model === "fundamental" ? "motion" : ""),
    ...lines,
  ];
}
