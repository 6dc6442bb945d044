/** Looks for labels that are probably wrong, among those not yet confirmed. It changes nothing. */
import { surveyPlaces, type Fit, type Place } from "./audit/places.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { nameOf } from "./palette.ts";

export interface AuditFinding {
  readonly kind: "conflicting-repeat" | "far-inlier" | "fitting-outlier";
  /** A row and its exact repeats. */
  readonly rows: number[];
  /** The label in doubt. */
  readonly label: number;
  /** The label that the models point to; null if they do not settle it. */
  readonly suggested: number | null;
  /** From the model of `label` for a far inlier, and otherwise from the suggested one; in pixels. */
  readonly residual: number | null;
  readonly message: string;
}

/**
 * In a structure's noise scales. Real residuals have heavy tails, so only a gross one is reported,
 * while an outlier must fit about as well as a typical inlier does.
 */
const FAR_SCALES = 10;
const FITTING_SCALES = 2.5;

/** Relief and lens distortion move neighbours alike. A far inlier is this many times farther. */
const FAR_OVER_NEIGHBOURS = 4;

/**
 * A stray match may well lie on an epipolar line, or a stray point on a line's extension. It counts
 * as fitting a structure only if enough of its nearest rows belong to it, and one of those has it
 * among its own nearest.
 */
const SUPPORTING_NEIGHBOURS = 3;

interface Wording {
  name(label: number): string;
  distance(fit: Fit): string;
}

/** Conflicting repeats, then far inliers from the farthest, then fitting outliers from the nearest. */
export function auditLabels(document: PairDocument): AuditFinding[] {
  if (document.structures.length === 0) return [];
  const places = surveyPlaces(document).filter(
    ({ rows }) => !rows.every((row) => document.confirmed[row]),
  );
  const wording = wordingFor(document);
  const agreed = places.filter(({ labels }) => labels.length === 1);
  const byResidual = (a: AuditFinding, b: AuditFinding): number =>
    (a.residual ?? 0) - (b.residual ?? 0);
  return [
    ...places.filter(({ labels }) => labels.length > 1).map((place) => conflict(place, wording)),
    ...agreed.flatMap((place) => farInlier(place, wording) ?? []).sort((a, b) => byResidual(b, a)),
    ...agreed.flatMap((place) => fittingOutlier(place, wording) ?? []).sort(byResidual),
  ];
}

function conflict({ rows, labels, fits }: Place, { name, distance }: Wording): AuditFinding {
  const best = bestOf(fits.filter(({ label }) => labels.includes(label)));
  const fit = best && best.scales <= FAR_SCALES ? best : undefined;
  const suggested = fit?.label ?? (best ? OUTLIER : null);
  const verdict = fit ? `; they lie ${distance(fit)} from ${name(fit.label)}` : "";
  return {
    kind: "conflicting-repeat",
    rows,
    label: labels.find((label) => label !== suggested) ?? labels[0],
    suggested,
    residual: fit?.residual ?? null,
    message: `${rows.length} identical rows are labelled ${labels.map(name).join(" and ")}${verdict}.`,
  };
}

function farInlier(place: Place, { name, distance }: Wording): AuditFinding | null {
  const [label] = place.labels;
  const own = fitTo(place, label);
  if (!own || own.scales <= FAR_SCALES) return null;
  const around = supporters(place, label)
    .map((neighbour) => fitTo(neighbour, label)?.residual ?? 0)
    .sort((a, b) => a - b);
  const isShared = around.length >= SUPPORTING_NEIGHBOURS;
  if (isShared && own.residual < FAR_OVER_NEIGHBOURS * around[around.length >> 1]) return null;
  const other = fittingStructure(place);
  const instead = other ? `, and ${distance(other)} from ${name(other.label)}` : "";
  return {
    kind: "far-inlier",
    rows: place.rows,
    label,
    suggested: other?.label ?? OUTLIER,
    residual: own.residual,
    message: `Labelled ${name(label)}, but ${distance(own)} from it${instead}.`,
  };
}

function fittingOutlier(place: Place, { name, distance }: Wording): AuditFinding | null {
  const fit = place.labels[0] === OUTLIER ? fittingStructure(place) : undefined;
  if (!fit) return null;
  return {
    kind: "fitting-outlier",
    rows: place.rows,
    label: OUTLIER,
    suggested: fit.label,
    residual: fit.residual,
    message: `Labelled outlier, but ${distance(fit)} from ${name(fit.label)}, among its rows.`,
  };
}

function fittingStructure(place: Place): Fit | undefined {
  const isSupported = (label: number): boolean => {
    const around = supporters(place, label);
    return (
      around.length >= SUPPORTING_NEIGHBOURS &&
      around.some(({ neighbours }) => neighbours.includes(place))
    );
  };
  return bestOf(
    place.fits.filter(({ label, scales }) => scales <= FITTING_SCALES && isSupported(label)),
  );
}

function supporters({ neighbours }: Place, label: number): Place[] {
  return neighbours.filter(({ labels }) => labels.includes(label));
}

function fitTo({ fits }: Place, label: number): Fit | undefined {
  return fits.find((fit) => fit.label === label);
}

function bestOf(fits: readonly Fit[]): Fit | undefined {
  return fits.toSorted((a, b) => a.scales - b.scales).at(0);
}

function wordingFor({ model, points, structures }: PairDocument): Wording {
  const names = new Map(structures.map((structure) => [structure.label, nameOf(model, structure)]));
  // Points for lines and circles are in their file's own unit.
  const unit = points.dimension === 2 ? "" : " px";
  return {
    name: (label) => names.get(label) ?? "outlier",
    distance: ({ residual }) => `${Number(residual.toPrecision(2))}${unit}`,
  };
}
