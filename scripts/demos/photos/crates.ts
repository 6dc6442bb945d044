/** Two painted crates on paving, from two viewpoints. Every flat face is a plane. */
import { CORNER } from "./corner.ts";
import { CREAM, INK, INKS, landscape, orchard, regatta, tiles } from "./motifs/artwork.ts";
import { poster } from "./motifs/print.ts";
import { paving } from "./motifs/street.ts";
import { type Painter, type Scene, type Solid, still, type Vector } from "./scene.ts";

/** Its front, right side and top have three labels in a row. */
function crate(label: number, size: Vector, at: Vector, yaw: number, faces: Painter[]): Solid {
  const [front, right, top] = faces.map((paint, index) => ({ paint, label: label + index }));
  return {
    shape: "box",
    size,
    poses: still(at, yaw),
    colour: 0xb98a54,
    materials: { front, right, top },
  };
}

export const CRATES: Scene = {
  model: "homography",
  solids: [
    crate(2, [2.6, 2.5, 2.4], [-1.9, 0, -0.6], -34, [
      poster({
        title: "APPLES",
        caption: "PICKED BY HAND",
        picture: orchard(CREAM, [INKS[0], INKS[5]], 5),
        paper: INKS[5],
        ink: CREAM,
      }),
      poster({
        title: "HILL FARM",
        caption: "KEEP COOL",
        picture: landscape,
        paper: CREAM,
        ink: INK,
      }),
      tiles(6),
    ]),
    crate(5, [2.3, 1.8, 2.3], [2, 0, 0.6], -52, [
      poster({
        title: "SAILS",
        caption: "THIS WAY UP",
        picture: regatta,
        paper: CREAM,
        ink: INKS[3],
      }),
      tiles(5),
      orchard(INKS[3], [INKS[1], INKS[4]], 5),
    ]),
    {
      shape: "box",
      size: [32, 1, 22],
      poses: still([0, -1, -5]),
      colour: 0x86817a,
      materials: {
        top: {
          paint: (ground, random) => paving(ground, random, [-1, -1, 34, 10], [21, 13]),
          label: 1,
        },
      },
    },
  ],
  viewpoints: [
    { eye: [-0.9, 6.6, 7.6], target: [0, 0.9, 0], focalLength: 1.1 },
    { eye: [0.9, 6.2, 7.8], target: [0, 0.9, 0], focalLength: 1.1 },
  ],
  light: { ...CORNER.light, direction: [-0.1, 0.85, 0.5], occlusionRadius: 0.6 },
};
