import type { RigidMotion, Vector } from "../space.ts";
import type { Lens } from "./lens.ts";
import type { Panel, Place } from "./panels.ts";

/** What stands before the camera, what moves, and how well it is matched. */
export interface Layout {
  readonly lens: Lens;
  /** The second view's focal length over the first's. */
  readonly zoom?: number;
  /** The camera's own motion, in the order in which it acts on the scene. Empty on a tripod. */
  readonly camera: readonly RigidMotion[];
  /** The structures, whose labels count from 1. */
  readonly things: readonly Thing[];
  readonly ghosts?: readonly Ghosts[];
  /** The median distance of a right match from its true F, in pixels. */
  readonly noise: number;
  /** The share of all rows that join unrelated places. Ghosts come on top of it. */
  readonly outlierShare: number;
}

export interface Thing {
  readonly panels: readonly Panel[];
  readonly matches: number;
  /** Absent if it stands still. */
  readonly motion?: RigidMotion;
}

/** Wrong matches that agree with each other: each joins a motif to its copy one period away. */
export interface Ghosts {
  /** One of the things' panels. */
  readonly panel: Panel;
  readonly period: Place;
  readonly matches: number;
  /** All in one clump, or else strewn over the panel. */
  readonly isCluster: boolean;
}

/** The camera steps by so many metres, then turns right and up by so many radians. */
export function cameraMove([x, y, z]: Vector, right = 0, up = 0): RigidMotion[] {
  const origin: Vector = [0, 0, 0];
  return [
    { pivot: [x, y, z], axis: [0, -1, 0], angle: right, shift: [-x, -y, -z] },
    { pivot: origin, axis: [-1, 0, 0], angle: up, shift: origin },
  ];
}
