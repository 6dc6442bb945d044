import { SvelteSet } from "svelte/reactivity";
import { BACKGROUND } from "../../core/clip/editing/project.ts";
import { withBackground } from "../../core/motion/background.ts";
import {
  OFF_PLANE,
  OUTLIER,
  type PairDocument,
  shownLabels,
  type Structure,
} from "../../core/project/document.ts";
import { warnsOfDegeneracy } from "../../core/project/model-wording.ts";
import { kindOf, type ObjectKind } from "../../core/project/object-kinds.ts";
import { colourOf, nameOf, OUTLIER_COLOUR } from "../../core/project/palette.ts";
import { partnerOf } from "../../core/project/reference-edits.ts";
import { labelSizes } from "../../core/project/rows.ts";

export interface LegendEntry {
  readonly label: number;
  /** The label as it is shown. A clip's background has none that the user needs to know. */
  readonly numeral: string;
  readonly name: string;
  readonly colour: string;
  readonly size: number;
  readonly fitted: Structure["fitted"];
  /** Null but for a structure of a fit of objects. */
  readonly kind: ObjectKind | null;
  /** Whether to warn that its model is not determined. */
  readonly isUndetermined: boolean;
}

/** What each label is called, how it looks and whether it is shown. */
export class Legend {
  /** For each row, the label of its entry: its own, or `OFF_PLANE`. */
  readonly labels: Int32Array;
  /** The structures by rising label, then any off-plane matches, then the outliers. */
  readonly entries: readonly LegendEntry[];
  /** Those that the user can give to a row or paint with. */
  readonly assignable: readonly LegendEntry[];
  readonly hidden = new SvelteSet<number>();
  readonly #byLabel: Readonly<Record<number, LegendEntry>>;

  constructor(document: () => PairDocument) {
    const { labels, offPlane } = $derived(document());
    this.labels = $derived(shownLabels({ labels, offPlane }));
    this.entries = $derived(entriesOf(document(), this.labels));
    this.assignable = $derived(this.entries.filter(({ label }) => label !== OFF_PLANE));
    this.#byLabel = $derived(Object.fromEntries(this.entries.map((entry) => [entry.label, entry])));
  }

  /** The entry of a label, or the outliers' if the label is not in use. */
  of(label: number): LegendEntry {
    return this.#byLabel[label] ?? this.#byLabel[OUTLIER];
  }

  /**
   * A reference label, looking like the label that it is paired with. One without a partner is
   * grey, and has its own number.
   */
  ofReference(
    theirs: number,
    pairing: ReadonlyMap<number, number>,
  ): Pick<LegendEntry, "label" | "name" | "colour"> {
    const partner = partnerOf(pairing, theirs);
    if (partner === null)
      return { label: theirs, name: `Unpaired ${theirs}`, colour: OUTLIER_COLOUR };
    return partner === OUTLIER ? { ...this.of(OUTLIER), name: "Outlier" } : this.of(partner);
  }

  /** A test that is quick enough to call for every row. */
  get shows(): (label: number) => boolean {
    const hidden = [...this.hidden];
    return (label) => !hidden.includes(label);
  }

  toggle(label: number): void {
    if (!this.hidden.delete(label)) this.hidden.add(label);
  }

  /**
   * Keeps the same structures hidden after an edit, and shows all again if the only ones that were
   * shown are gone. `labelNow` gives null for those.
   */
  follow(before: readonly LegendEntry[], labelNow: (label: number) => number | null): void {
    const isKept = ({ label, size }: LegendEntry): boolean =>
      size === 0 || (labelNow(label) === label && this.#byLabel[label]?.size > 0);
    if (before.every(isKept)) return;
    const hidden = [...this.hidden].flatMap((label) => labelNow(label) ?? []);
    this.hidden.clear();
    for (const label of hidden) if (this.#byLabel[label]?.size > 0) this.hidden.add(label);
    const isBlank = this.entries.every(({ label, size }) => size === 0 || this.hidden.has(label));
    if (isBlank) this.hidden.clear();
  }

  isSolo(label: number): boolean {
    const isAsSolo = (entry: LegendEntry): boolean =>
      this.hidden.has(entry.label) !== (entry.label === label);
    return this.hidden.size > 0 && this.entries.every(isAsSolo);
  }

  /** Shows this label alone, or all of them again. */
  toggleSolo(label: number): void {
    const others = this.isSolo(label) ? [] : this.entries.filter((entry) => entry.label !== label);
    this.hidden.clear();
    for (const other of others) this.hidden.add(other.label);
  }
}

function entriesOf(document: PairDocument, labels: Int32Array): LegendEntry[] {
  const { model, structures } = document;
  const sizes = labelSizes(labels);
  const others = sizes.has(OFF_PLANE) ? [OFF_PLANE, OUTLIER] : [OUTLIER];
  return [
    ...withBackground(document).structures,
    ...others.map((label) => ({ id: 0, label, name: null, colour: null, fitted: null })),
  ].map((structure: Structure) => ({
    label: structure.label,
    numeral:
      structure.background && structure.label === BACKGROUND
        ? "Bg"
        : String(Math.max(structure.label, OUTLIER)),
    name: nameOf(model, structure),
    colour: colourOf(structure),
    size: sizes.get(structure.label) ?? 0,
    fitted: structure.fitted,
    kind: model === "fundamental" && structure.label > 0 ? kindOf(structure) : null,
    isUndetermined: warnsOfDegeneracy(structure, structures),
  }));
}
