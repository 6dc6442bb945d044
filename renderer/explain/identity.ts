/**
 * Every fit numbers its structures its own way. Here they get the editor's labels, and so its colours,
 * markers and names, in both methods and at every stage.
 */
import type { FitResult } from "../../core/hf/result.ts";
import { matchStructures, structureLabels } from "../../core/match-structures.ts";
import { membersOf } from "../../core/hf/members.ts";
import type { ModelName } from "../../core/geometry/model-name.ts";
import { COLOURS, defaultName, OUTLIER_COLOUR } from "../../core/project/palette.ts";
import { labelSizes } from "../../core/project/rows.ts";

interface Style {
  readonly label: number;
  readonly name: string;
  readonly colour: string;
}

export class Palette {
  /** Labels above this are of structures that the editor does not have. */
  readonly lastLabel: number;
  readonly #model: ModelName;
  readonly #styles: Map<number, Style>;
  readonly #spareColours: readonly string[];

  constructor(model: ModelName, editor: readonly Style[]) {
    const structures = editor.filter(({ label }) => label > 0);
    const unused = COLOURS.filter((colour) => structures.every((it) => it.colour !== colour));
    this.lastLabel = Math.max(0, ...structures.map(({ label }) => label));
    this.#model = model;
    this.#styles = new Map(structures.map((style) => [style.label, style]));
    this.#spareColours = unused.length > 0 ? unused : COLOURS;
  }

  colourOf(label: number): string {
    if (label <= 0) return OUTLIER_COLOUR;
    const spare = Math.max(0, label - this.lastLabel - 1) % this.#spareColours.length;
    return this.#styles.get(label)?.colour ?? this.#spareColours[spare];
  }

  nameOf(label: number): string {
    return this.#styles.get(label)?.name ?? defaultName(this.#model, label);
  }

  /**
   * A new label for each of these. A structure takes the label of the one that it is in the first of
   * `others` that has it, which needs over a third of the smaller one's rows in common. The rest get
   * labels that nothing else has.
   */
  numbering(labels: Int32Array, ...others: Int32Array[]): (label: number) => number {
    const own = structureLabels(labels);
    const members = membersOf(labels, own.at(-1) ?? 0);
    const given = new Map<number, number>();
    let last = this.lastLabel;
    for (const other of others) {
      const sizes = labelSizes(other);
      const open = own.filter((label) => !given.has(label));
      const taken = new Set(given.values());
      const matches = matchStructures(
        open.map((label) => members[label]),
        other,
        ({ structure, label, shared }) =>
          !taken.has(label) &&
          3 * shared > Math.min(members[open[structure]].length, sizes.get(label) ?? 0),
      );
      for (const { structure, label } of matches) given.set(open[structure], label);
      last = Math.max(last, ...sizes.keys());
    }
    return (label) => {
      if (label <= 0) return label;
      if (!given.has(label)) given.set(label, ++last);
      return given.get(label) ?? label;
    };
  }

  numberedLike(labels: Int32Array, ...others: Int32Array[]): Int32Array {
    return labels.map(this.numbering(labels, ...others));
  }

  renumbered(result: FitResult, ...others: Int32Array[]): FitResult {
    const labelOf = this.numbering(result.labels, ...others);
    const structures = result.structures.map((it) => ({ ...it, label: labelOf(it.label) }));
    structures.sort((a, b) => a.label - b.label);
    return { ...result, labels: result.labels.map(labelOf), structures };
  }
}
