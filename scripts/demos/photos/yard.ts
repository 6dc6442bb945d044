/** For a clip: the robot sweeper crosses its yard, while a parcel is driven behind the crate. */
import { CRATES } from "./crates.ts";
import type { Scene } from "./scene.ts";
import { SWEEPER, sweeperAt } from "./sweeper.ts";

/** Unlike the first colours of the palette, so that its mask shows. */
const RED = 0x9c2f2f;

const [, parcel] = CRATES.solids;

export const YARD: Scene = {
  ...SWEEPER,
  solids: [
    ...sweeperAt(
      [
        { at: [0.7, 0, 1.5], yaw: 0 },
        { at: [3, 0, 0.5], yaw: 30 },
      ],
      RED,
    ),
    {
      ...parcel,
      size: [1.5, 1.2, 1.4],
      poses: [
        { at: [2.6, 0, -3.2], yaw: -30 },
        { at: [-0.9, 0, -3.6], yaw: -20 },
      ],
    },
    ...SWEEPER.solids.filter(({ poses }) => poses[0].at === poses[1].at),
  ],
  viewpoints: [
    { eye: [-0.4, 6.6, 7.6], target: [0, 0.6, -0.3], focalLength: 1.1 },
    { eye: [0.5, 6.5, 7.6], target: [0.3, 0.6, -0.3], focalLength: 1.1 },
  ],
};
