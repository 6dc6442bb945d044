/** A street corner from two viewpoints. Five planes: four walls and the ground. */
import { building, house, muralWall, shopsWall, streetLamp } from "./buildings.ts";
import { paving, sky } from "./motifs/street.ts";
import { type Scene, still, toWorld, type Vector } from "./scene.ts";

const SKY: Vector = [-280, -10, -350];
const CLOUDS = { paint: sky, label: 0, texelsPerPixel: 0.3 };

export const CORNER: Scene = {
  model: "homography",
  solids: [
    ...building({
      size: [10.6, 10.4, 9.5],
      poses: still([-5.3, 0, -4.75]),
      colour: 0xa8553c,
      materials: { front: { paint: shopsWall, label: 1 }, right: { paint: muralWall, label: 2 } },
    }),
    ...building({
      size: [13, 8.7, 7],
      poses: still(toWorld([-6.5, 0, -3.5], { at: [-10.6, 0, 0], yaw: 52 }), 52),
      colour: 0xe9c27a,
      materials: { front: { paint: house("BAKERY", 0x2c4a6e, 0x3f7268, 7.9), label: 3 } },
    }),
    ...building({
      size: [13, 8.7, 7],
      poses: still([6.5, 0, -13]),
      colour: 0xdfe3d8,
      materials: { front: { paint: house("FLOWERS", 0x4a3560, 0x4f7ea3, 0.4), label: 4 } },
    }),
    ...streetLamp([1.7, 1.1]),
    {
      shape: "box",
      size: [30, 1, 23],
      poses: still([-4, -1, 1.5]),
      colour: 0x86817a,
      materials: {
        top: {
          paint: (ground, random) => paving(ground, random, [-1, -1, 22.4, 13.4], [23, 14.2]),
          label: 5,
          texelsPerPixel: 1,
        },
      },
    },
    {
      shape: "box",
      size: [700, 260, 1],
      // It shows its other side in the second photo, since stationary clouds would be a sixth
      // plane.
      poses: [
        { at: SKY, yaw: 38 },
        { at: SKY, yaw: 218 },
      ],
      colour: 0xb5d6ee,
      emissive: true,
      materials: { front: CLOUDS, back: CLOUDS },
    },
  ],
  viewpoints: [
    { eye: [12.8, 5.8, 18.6], target: [-1.6, 4.3, -0.6], focalLength: 1.12 },
    { eye: [15.6, 5.2, 17.4], target: [-1, 4.4, -0.9], focalLength: 1.12 },
  ],
  light: {
    direction: [0.16, 0.6, 0.8],
    direct: [1, 0.88, 0.66],
    ambient: [0.5, 0.54, 0.64],
    softness: 0.035,
    occlusionRadius: 1.6,
  },
};
