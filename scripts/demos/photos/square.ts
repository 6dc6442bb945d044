/** The street corner from closer up and with a wider baseline, as one rigid structure. */
import { CORNER } from "./corner.ts";
import type { Scene, Vector } from "./scene.ts";

export const SQUARE: Scene = {
  ...CORNER,
  model: "fundamental",
  solids: CORNER.solids.map((solid) => {
    const materials = Object.entries(solid.materials).map(([side, material]) => [
      side,
      { ...material, label: Math.min(material.label, 1) },
    ]);
    // This camera looks up past the edge of the sky.
    const size: Vector = solid.emissive ? [1000, 420, 1] : solid.size;
    return { ...solid, size, materials: Object.fromEntries(materials) };
  }),
  viewpoints: [
    { eye: [7.5, 2.4, 12.4], target: [-1.2, 4.2, -1], focalLength: 0.9 },
    { eye: [10.6, 2.8, 10.4], target: [-1, 4.2, -1.6], focalLength: 0.9 },
  ],
  light: { ...CORNER.light, direction: [0.62, 0.36, 0.7], direct: [1, 0.74, 0.46] },
};
