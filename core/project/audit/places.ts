/** What the audit judges by: each distinct row, its neighbours, and its distance from their models. */
import { fitModel, residualsTo } from "../../geometry/fit-model.ts";
import { MODELS } from "../../geometry/models.ts";
import {
  invertMap,
  mapPoints,
  normalisingMapByView,
  residualFactor,
} from "../../geometry/normalisation.ts";
import { nearestNeighbours } from "../../kernels/neighbour-kernel.ts";
import { rowOf, selectRows, type PointSet } from "../../points.ts";
import type { PairDocument } from "../document.ts";
import { rowsByLabel } from "../rows.ts";

/** Nearest in all views at once, where a wrong match has few. */
const NEIGHBOURS = 8;

/** The least noise, as a share of the spread of all rows: rounding in exact data is no fault. */
const LEAST_NOISE_SHARE = 0.001;

export interface Fit {
  readonly label: number;
  readonly residual: number;
  /** The residual over the structure's noise. */
  readonly scales: number;
}

export interface Place {
  /** Rows with equal coordinates. */
  readonly rows: number[];
  /** The different labels that they have. */
  readonly labels: number[];
  readonly neighbours: Place[];
  /** To each structure that it or a neighbour belongs to, if that has a model. */
  readonly fits: Fit[];
}

export function surveyPlaces(document: PairDocument): Place[] {
  const { model, points, labels, structures } = document;
  // Each view by itself, since their units may differ.
  const map = normalisingMapByView(points);
  const places = findPlaces(map ? mapPoints(points, map) : points, labels);
  const nearby = new Map(structures.map(({ label }) => [label, new Array<Place>()]));
  for (const place of places) {
    const around = new Set([place, ...place.neighbours].flatMap((other) => other.labels));
    for (const label of around) nearby.get(label)?.push(place);
  }
  const members = rowsByLabel(labels);
  const leastNoise = LEAST_NOISE_SHARE * (map ? residualFactor(invertMap(map)) : 1);
  for (const { label, fitted: known } of structures) {
    const fitted = known ?? fitModel(model, points, members.get(label) ?? []);
    if (!fitted) continue;
    const near = nearby.get(label) ?? [];
    const noise =
      Math.max(fitted.scale, leastNoise) * Math.sqrt(MODELS[model].codimension(points.dimension));
    residualsTo(model, fitted.parameters, selectRows(points, near.map(firstRow))).forEach(
      (residual, index) => {
        near[index].fits.push({ label, residual, scales: residual / noise });
      },
    );
  }
  return places;
}

function findPlaces(points: PointSet, labels: Int32Array): Place[] {
  const byCoordinates = new Map<string, Place>();
  labels.forEach((label, row) => {
    const key = rowOf(points, row).join();
    const place = byCoordinates.get(key) ?? { rows: [], labels: [], neighbours: [], fits: [] };
    place.rows.push(row);
    if (!place.labels.includes(label)) place.labels.push(label);
    byCoordinates.set(key, place);
  });
  const places = [...byCoordinates.values()];
  const { size, rows } = nearestNeighbours(selectRows(points, places.map(firstRow)), NEIGHBOURS);
  rows.forEach((other, at) => places[Math.floor(at / size)].neighbours.push(places[other]));
  return places;
}

function firstRow({ rows }: Place): number {
  return rows[0];
}
