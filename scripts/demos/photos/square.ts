/** The street corner from nearer and farther apart, as one still object with depth to recover. */
import { CORNER } from "./corner.ts";
import type { Scene, Vector } from "./scene.ts";

export const SQUARE: Scene = {
  ...CORNER,
  model: "fundamental",
  solids: CORNER.solids.map((solid) => {
    const skins = Object.entries(solid.skins).map(([side, skin]) => [
      side,
      { ...skin, label: Math.min(skin.label, 1) },
    ]);
    // This camera looks up past the edge of the sky.
    const size: Vector = solid.glows ? [1000, 420, 1] : solid.size;
    return { ...solid, size, skins: Object.fromEntries(skins) };
  }),
  viewpoints: [
    { eye: [7.5, 2.4, 12.4], target: [-1.2, 4.2, -1], focalLength: 0.9 },
    { eye: [10.6, 2.8, 10.4], target: [-1, 4.2, -1.6], focalLength: 0.9 },
  ],
  light: { ...CORNER.light, direction: [0.62, 0.36, 0.7], direct: [1, 0.74, 0.46] },
};
