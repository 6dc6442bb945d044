/** A small, plain robot crosses a paved yard. It has too few keypoints to be found by them. */
import { CRATES } from "./crates.ts";
import { paving } from "./motifs/street.ts";
import { mottle } from "./paint/mottle.ts";
import { type Painter, type Scene, type Solid, still, toWorld, type Vector } from "./scene.ts";

const LABEL = { yard: 1, sweeper: 2 };
const POSES: Solid["poses"] = [
  { at: [1.5, 0, 1.2], yaw: 0 },
  { at: [1.62, 0, 1.45], yaw: 0 },
];

const dust: Painter = (canvas, random) =>
  mottle(canvas, random, { colour: 0xcfc6b4, opacity: 0.2, patch: [0.3, 0.3] });

export function sweeperAt(poses: Solid["poses"], shell = 0x2f7fc1): Solid[] {
  const plain = { paint: dust, label: LABEL.sweeper };
  const part = (diameter: number, height: number, at: Vector, colour: number): Solid => {
    const [first, second] = poses.map((pose) => ({ ...pose, at: toWorld(at, pose) }));
    return {
      shape: "cylinder",
      size: [diameter, height, diameter],
      poses: [first, second],
      colour,
      materials: { front: plain, top: plain },
    };
  };
  return [
    part(1.2, 0.14, [0, 0, 0], 0x30343c),
    part(1.14, 0.16, [0, 0.14, 0], shell),
    part(0.34, 0.1, [0.2, 0.3, 0.05], 0xe8e8e4),
  ];
}

const [crate] = CRATES.solids;

export const SWEEPER: Scene = {
  model: "fundamental",
  solids: [
    ...sweeperAt(POSES),
    {
      ...crate,
      materials: Object.fromEntries(
        Object.entries(crate.materials).map(([side, it]) => [side, { ...it, label: LABEL.yard }]),
      ),
    },
    {
      shape: "box",
      size: [26, 1, 18],
      poses: still([0, -1, -4.5]),
      colour: 0x86817a,
      materials: {
        top: {
          paint: (ground, random) => paving(ground, random, [-1, -1, 28, 9.5], [16.2, 11.2]),
          label: LABEL.yard,
          texelsPerPixel: 1,
        },
      },
    },
  ],
  viewpoints: [
    { eye: [-0.3, 6.6, 7.6], target: [0, 0.6, 0], focalLength: 1.1 },
    { eye: [0, 6.55, 7.6], target: [0.1, 0.6, 0], focalLength: 1.1 },
  ],
  light: CRATES.light,
};
