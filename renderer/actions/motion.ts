import Box from "@lucide/svelte/icons/box";
import { hasParallax } from "../../core/geometry/fitted-model.ts";
import { hasTwoCameras } from "../../core/motion/calibration.ts";
import { exportPicture } from "../operations/exporting.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import type { LegendEntry } from "../state/legend.svelte.ts";
import { pairActions } from "./action.ts";

/** Export formats. `suits` is a quick test: the host may still refuse, with a reason. */
const PICTURES: {
  format: string;
  label: string;
  suits(pair: EditedPair, structure: LegendEntry): boolean;
}[] = [
  {
    format: "aligned",
    label: "Export photo 2 aligned onto photo 1…",
    suits: ({ document }, { fitted }) =>
      document.model === "homography" ||
      (!!fitted?.simplestMotion && !hasParallax(fitted.simplestMotion.kind)),
  },
  {
    format: "front",
    label: "Export the fronto-parallel view of the plane…",
    suits: ({ document }) => document.model === "homography",
  },
  {
    format: "rectified",
    label: "Export the rectified stereo pair…",
    suits: ({ document }, { fitted }) =>
      document.model === "homography" ? document.structures.length > 1 : !fitted?.degeneracy,
  },
];

export const MOTION_ACTIONS = [
  ...pairActions("View", "space", [
    {
      id: "space",
      label: "3D view",
      keys: ["Shift+V"],
      icon: Box,
      when: ({ document }) => hasTwoCameras(document),
      checked: () => layout.space,
      run: () => (layout.space = !layout.space),
    },
  ]),
  ...pairActions(
    "Structure",
    "pictures",
    PICTURES.map(({ format, label, suits }) => ({
      id: `export-${format}`,
      label,
      when: (pair) =>
        !!pair.photoHashes &&
        !!pair.structure?.fitted &&
        pair.structure.kind !== "non-rigid" &&
        suits(pair, pair.structure),
      run: (pair) => pair.structure && exportPicture(pair, format, pair.structure.label),
    })),
  ),
];
