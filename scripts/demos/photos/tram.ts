/** A camera pans after a tram. Two motions: the street, which shows no depth, and the tram. */
import { building, house, muralWall, shopsWall, streetLamp } from "./buildings.ts";
import { CORNER } from "./corner.ts";
import { CREAM, INK, INKS, orchard, regatta, tiles } from "./motifs/artwork.ts";
import { paving, sky } from "./motifs/street.ts";
import { glass, recess } from "./motifs/windows.ts";
import type { Box } from "./paint/canvas.ts";
import { write } from "./paint/lettering.ts";
import {
  type Painter,
  type Pose,
  type Scene,
  type Solid,
  still,
  toWorld,
  type Vector,
} from "./scene.ts";

const LABEL = { street: 1, tram: 2 };
const RED = 0xc0392b;
const WINDOWS = 6;
const EYE: Vector = [-1.7, 2.6, 21];
const TRAM_POSES: readonly [Pose, Pose] = [
  { at: [-2.2, 0, 6.6], yaw: 0 },
  { at: [-1, 0, 6.6], yaw: 0 },
];

/** Cream above and red below, with a row of windows, a name, and pictures along the skirt. */
const coachwork: Painter = (side, random) => {
  const { width, height } = side;
  side.rectangle([0, 0, width, 0.58 * height], CREAM);
  write(side, "HARBOUR AND OLD TOWN", [0.3, 0.12, width - 0.6, 0.3], INK, 0.2);
  const pitch = (width - 0.2) / WINDOWS;
  for (let i = 0; i < WINDOWS; i++) {
    const column = (top: number, tall: number): Box => [0.2 + i * pitch, top, pitch - 0.2, tall];
    const pane = side.part(column(0.55, 0.95));
    glass(pane, random);
    recess(pane);
    [regatta, tiles(4), orchard(CREAM, INKS, 3)][i % 3](
      side.part(column(0.62 * height, 0.8)),
      random,
    );
  }
};

function tramPart(
  size: Vector,
  at: Vector,
  colour: number,
  materials: Solid["materials"] = {},
): Solid {
  const [first, second] = TRAM_POSES.map((pose) => ({ at: toWorld(at, pose), yaw: pose.yaw }));
  return { shape: "box", size, poses: [first, second], colour, materials };
}

function terrace(left: number, size: Vector, colour: number, paint: Painter): Solid[] {
  const poses = still([left + size[0] / 2, 0, -size[2] / 2]);
  return building({ size, poses, colour, materials: { front: { paint, label: LABEL.street } } });
}

export const TRAM: Scene = {
  model: "fundamental",
  solids: [
    tramPart([8, 2.8, 2.2], [0, 0.35, 0], RED, {
      front: { paint: coachwork, label: LABEL.tram },
    }),
    tramPart([8.2, 0.16, 2.4], [0, 3.15, 0], RED),
    tramPart([6.6, 0.35, 1.9], [0, 0, 0], INK),
    ...terrace(-20.4, [13, 8.7, 7], 0xe9c27a, house("BAKERY", 0x2c4a6e, 0x3f7268, 7.4)),
    ...terrace(-7.4, [10.6, 10.4, 7], 0xa8553c, shopsWall),
    ...terrace(3.2, [9.5, 10.4, 7], 0xa8553c, muralWall),
    ...streetLamp([6.5, 2]),
    {
      shape: "box",
      size: [34, 1, 15],
      poses: still([-3.5, -1, 7.5]),
      colour: 0x86817a,
      materials: {
        top: {
          paint: (ground, random) => paving(ground, random, [-1, -1, 36, 3.8], [25, 8]),
          label: LABEL.street,
          texelsPerPixel: 1,
        },
      },
    },
    {
      shape: "box",
      size: [700, 260, 1],
      poses: still([-80, -10, -350], 12),
      colour: 0xb5d6ee,
      emissive: true,
      materials: { front: { paint: sky, label: LABEL.street, texelsPerPixel: 0.3 } },
    },
  ],
  viewpoints: [
    { eye: EYE, target: [-2.2, 3.7, 6], focalLength: 1.15 },
    { eye: EYE, target: [-1.1, 3.7, 6], focalLength: 1.15 },
  ],
  light: { ...CORNER.light, direction: [0.3, 0.75, 0.6] },
};
