/** Looks for labels that are probably wrong, among those not yet confirmed. It changes nothing. */
import { fitModel, residualsTo } from "../geometry/fit-model.ts";
import { MODELS } from "../geometry/models.ts";
import {
  invertMap,
  mapPoints,
  normalisingMapByView,
  residualFactor,
} from "../geometry/normalisation.ts";
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { selectRows, type PointSet } from "../points.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { type Painted, paintedLabelsOf } from "./mask-edits.ts";
import { nameOf } from "./palette.ts";
import { groupRepeats } from "./repeats.ts";
import { rowsByLabel } from "./rows.ts";

export interface AuditFinding {
  readonly kind: "against-mask" | "conflicting-repeat" | "far-inlier" | "fitting-outlier";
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
 * A mismatch may well lie on an epipolar line, or an outlying point on a line's extension. It counts
 * as fitting a structure only if enough of its nearest rows belong to it, and one of those has it
 * among its own nearest.
 */
const SUPPORTING_NEIGHBOURS = 3;

/** Neighbours are found in the joint space of both views, where a mismatch has few. */
const NEIGHBOURS = 8;

/** Noise floor, as a share of the spread of all rows: rounding in exact data is no fault. */
const MIN_NOISE_SHARE = 0.001;

interface ModelFit {
  readonly label: number;
  readonly residual: number;
  /** The residual in the structure's noise scales. */
  readonly scales: number;
}

/** A distinct location in the data. */
interface Site {
  /** Rows with equal coordinates. */
  readonly rows: number[];
  /** The different labels that they have. */
  readonly labels: number[];
  readonly neighbours: Site[];
  /** To each structure that it or a neighbour belongs to, if that is rigid and has a model. */
  readonly fits: ModelFit[];
}

/** What the audit needs of the coordinates alone. */
interface Graph {
  readonly groups: number[][];
  /** For each group, the indices of its nearest groups. */
  readonly neighbours: ReturnType<typeof nearestNeighbours>;
  readonly leastNoise: number;
}

/** The window audits again after each edit, and few edits change the points. */
const graphs = new WeakMap<PointSet, Graph>();

type Audited = Pick<PairDocument, "model" | "points" | "labels" | "confirmed" | "structures"> &
  Painted;

interface Wording {
  name(label: number): string;
  distance(fit: ModelFit): string;
}

/** Inliers that contradict the masks, conflicting repeats, far inliers from the farthest, then fitting outliers from the nearest. */
export function auditLabels(document: Audited): AuditFinding[] {
  if (document.structures.length === 0) return [];
  const sites = surveySites(document).filter(
    ({ rows }) => !rows.every((row) => document.confirmed[row]),
  );
  const wording = wordingFor(document);
  const paintedAt = paintedLabelsOf(document);
  const [contradicted, agreed]: [AuditFinding[], Site[]] = [[], []];
  for (const site of sites.filter(({ labels }) => labels.length === 1)) {
    const finding = againstMask(site, paintedAt, wording);
    if (finding) contradicted.push(finding);
    else agreed.push(site);
  }
  const byResidual = (a: AuditFinding, b: AuditFinding): number =>
    (a.residual ?? 0) - (b.residual ?? 0);
  return [
    ...contradicted,
    ...sites.filter(({ labels }) => labels.length > 1).map((site) => conflict(site, wording)),
    ...agreed.flatMap((site) => farInlier(site, wording) ?? []).sort((a, b) => byResidual(b, a)),
    ...agreed.flatMap((site) => fittingOutlier(site, wording) ?? []).sort(byResidual),
  ];
}

function againstMask(
  { rows, labels: [label] }: Site,
  paintedAt: ReturnType<typeof paintedLabelsOf>,
  { name }: Wording,
): AuditFinding | null {
  const under = label === OUTLIER ? [] : paintedAt(rows[0], label);
  const view = under.findIndex((painted) => painted !== null && painted !== label);
  const other = under[view];
  if (other === undefined || other === null) return null;
  const isTorn = under.some((painted) => painted !== null && painted !== other);
  const place = other === OUTLIER ? "outside every mask" : `on the mask of ${name(other)}`;
  return {
    kind: "against-mask",
    rows,
    label,
    suggested: isTorn ? OUTLIER : other,
    residual: null,
    message: `Labelled ${name(label)}, but ${place} in photo ${view + 1}.`,
  };
}

function conflict({ rows, labels, fits }: Site, { name, distance }: Wording): AuditFinding {
  const best = bestOf(fits.filter(({ label }) => labels.includes(label)));
  const fit = best && best.scales <= FAR_SCALES ? best : undefined;
  const isMeasured = (label: number): boolean =>
    label === OUTLIER || fits.some((it) => it.label === label);
  const suggested = fit?.label ?? (best && labels.every(isMeasured) ? OUTLIER : null);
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

function farInlier(site: Site, { name, distance }: Wording): AuditFinding | null {
  const [label] = site.labels;
  const own = fitTo(site, label);
  if (!own || own.scales <= FAR_SCALES) return null;
  const around = supporters(site, label)
    .map((neighbour) => fitTo(neighbour, label)?.residual ?? 0)
    .sort((a, b) => a - b);
  const isShared = around.length >= SUPPORTING_NEIGHBOURS;
  if (isShared && own.residual < FAR_OVER_NEIGHBOURS * around[around.length >> 1]) return null;
  const other = fittingStructure(site);
  const instead = other ? `, and ${distance(other)} from ${name(other.label)}` : "";
  return {
    kind: "far-inlier",
    rows: site.rows,
    label,
    suggested: other?.label ?? OUTLIER,
    residual: own.residual,
    message: `Labelled ${name(label)}, but ${distance(own)} from it${instead}.`,
  };
}

function fittingOutlier(site: Site, { name, distance }: Wording): AuditFinding | null {
  const fit = site.labels[0] === OUTLIER ? fittingStructure(site) : undefined;
  if (!fit) return null;
  return {
    kind: "fitting-outlier",
    rows: site.rows,
    label: OUTLIER,
    suggested: fit.label,
    residual: fit.residual,
    message: `Labelled outlier, but ${distance(fit)} from ${name(fit.label)}, among its rows.`,
  };
}

function fittingStructure(site: Site): ModelFit | undefined {
  const isSupported = (label: number): boolean => {
    const around = supporters(site, label);
    return (
      around.length >= SUPPORTING_NEIGHBOURS &&
      around.some(({ neighbours }) => neighbours.includes(site))
    );
  };
  return bestOf(
    site.fits.filter(({ label, scales }) => scales <= FITTING_SCALES && isSupported(label)),
  );
}

function supporters({ neighbours }: Site, label: number): Site[] {
  return neighbours.filter(({ labels }) => labels.includes(label));
}

function fitTo({ fits }: Site, label: number): ModelFit | undefined {
  return fits.find((fit) => fit.label === label);
}

function bestOf(fits: readonly ModelFit[]): ModelFit | undefined {
  return fits.toSorted((a, b) => a.scales - b.scales).at(0);
}

function wordingFor({ model, points, structures }: Audited): Wording {
  const names = new Map(structures.map((structure) => [structure.label, nameOf(model, structure)]));
  // Points for lines and circles are in their file's own unit.
  const unit = points.dimension === 2 ? "" : " px";
  return {
    name: (label) => names.get(label) ?? "outlier",
    distance: ({ residual }) => `${Number(residual.toPrecision(2))}${unit}`,
  };
}

/** Each distinct row, with its neighbours and its residuals to their models. */
function surveySites(document: Audited): Site[] {
  const { model, points, labels, structures } = document;
  const { groups, neighbours, leastNoise } = graphs.get(points) ?? graphOf(points);
  const sites = groups.map((rows): Site => {
    const all = rows.map((row) => labels[row]);
    return { rows, labels: rows.length > 1 ? [...new Set(all)] : all, neighbours: [], fits: [] };
  });
  neighbours.rows.forEach((other, at) =>
    sites[Math.floor(at / neighbours.size)].neighbours.push(sites[other]),
  );
  const nearby = new Map(structures.map(({ label }) => [label, new Array<Site>()]));
  for (const site of sites) {
    for (const other of [site, ...site.neighbours]) {
      for (const label of other.labels) {
        const near = nearby.get(label);
        if (near && near.at(-1) !== site) near.push(site);
      }
    }
  }
  const members = rowsByLabel(labels);
  for (const { label, fitted: known, rigid } of structures) {
    // A limb lies far from the body's F, and a mismatch may lie near it.
    if (rigid === false) continue;
    const fitted = known ?? fitModel(model, points, members.get(label) ?? []);
    if (!fitted) continue;
    const near = nearby.get(label) ?? [];
    const noise =
      Math.max(fitted.scale, leastNoise) * Math.sqrt(MODELS[model].codimension(points.dimension));
    residualsTo(
      model,
      fitted.parameters,
      selectRows(
        points,
        near.map(({ rows }) => rows[0]),
      ),
    ).forEach((residual, index) => {
      near[index].fits.push({ label, residual, scales: residual / noise });
    });
  }
  return sites;
}

function graphOf(points: PointSet): Graph {
  const groups = groupRepeats(points, Array(points.count).keys());
  // Each view by itself, since their units may differ.
  const map = normalisingMapByView(points);
  const distinct = selectRows(
    map ? mapPoints(points, map) : points,
    groups.map(([row]) => row),
  );
  const graph = {
    groups,
    neighbours: nearestNeighbours(distinct, NEIGHBOURS),
    leastNoise: MIN_NOISE_SHARE * (map ? residualFactor(invertMap(map)) : 1),
  };
  graphs.set(points, graph);
  return graph;
}
