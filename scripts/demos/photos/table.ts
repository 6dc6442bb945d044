/** A table whose objects were moved between the photos. Five motions: the room and four objects. */
import { CREAM, INK, landscape, orchard, regatta, tiles } from "./motifs/artwork.ts";
import { BRASS, tableTop, wallOfPostcards } from "./motifs/kitchen.ts";
import {
  type Design,
  lid,
  pages,
  poster,
  rimmed,
  sidePanel,
  spine,
  wrapper,
} from "./motifs/print.ts";
import {
  type Painter,
  type Pose,
  type Scene,
  type Side,
  type Solid,
  still,
  toWorld,
  type Vector,
} from "./scene.ts";

const LABEL = { room: 1, packet: 2, books: 3, tin: 4, teaBox: 5 };

function object(
  label: number,
  solid: Omit<Solid, "materials">,
  painters: Partial<Record<Side, Painter>>,
): Solid {
  const materials = Object.entries(painters).map(([side, paint]) => [side, { paint, label }]);
  return { ...solid, materials: Object.fromEntries(materials) };
}

/** Each pose is given as x, z and yaw. */
function moved(from: Vector, to: Vector): [Pose, Pose] {
  const pose = ([x, z, yaw]: Vector): Pose => ({ at: [x, 0, z], yaw });
  return [pose(from), pose(to)];
}

function packet(poses: [Pose, Pose]): Solid {
  const picture = orchard(0xf7d77a, [0xd9482b, 0x8e2a4a, 0xf08a2b], 4.5);
  const design = {
    title: "MUESLI",
    caption: "OATS AND RED FRUIT/NO ADDED SUGAR",
    picture,
    paper: 0xc93a2a,
    ink: CREAM,
  };
  return object(
    LABEL.packet,
    { shape: "box", size: [0.19, 0.27, 0.12], poses, colour: design.paper },
    {
      front: poster(design),
      right: sidePanel({
        ...design,
        caption: "BARLEY FLAKES/HAZELNUTS/DRIED CHERRY/WILD HONEY",
        picture: tiles(5),
      }),
      top: wrapper({ ...design, caption: "OPEN HERE" }, 0.5),
    },
  );
}

function books(poses: [Pose, Pose]): Solid[] {
  const stack: { design: Design; size: Vector; yaw: number }[] = [
    {
      design: { title: "GEOMETRY", caption: "", picture: tiles(2), paper: 0x24467a, ink: CREAM },
      size: [0.26, 0.045, 0.19],
      yaw: 0,
    },
    {
      design: { title: "SEA VOYAGES", caption: "", picture: regatta, paper: 0xe9b44c, ink: INK },
      size: [0.24, 0.04, 0.17],
      yaw: -7,
    },
    {
      design: {
        title: "WILD NORTH",
        caption: "A YEAR AMONG THE FIRS",
        picture: landscape,
        paper: 0x1f5a5c,
        ink: CREAM,
      },
      size: [0.22, 0.04, 0.16],
      yaw: 6,
    },
  ];
  return stack.map(({ design, size, yaw }, i) => {
    const level = stack.slice(0, i).reduce((sum, below) => sum + below.size[1], 0);
    const [first, second] = poses.map((pose) => ({
      at: toWorld([0, level, 0], pose),
      yaw: pose.yaw + yaw,
    }));
    return object(
      LABEL.books,
      { shape: "box", size, poses: [first, second], colour: design.paper },
      { front: spine(design), top: poster(design), left: pages, right: pages },
    );
  });
}

function tin(poses: [Pose, Pose]): Solid {
  const lemons = (across: number): Design => ({
    title: "LEMON",
    caption: "BISCUITS",
    picture: orchard(0xbfe0ea, [0xf7c81e, 0xf0a01e], across),
    paper: 0x1c3560,
    ink: CREAM,
  });
  return object(
    LABEL.tin,
    { shape: "cylinder", size: [0.17, 0.2, 0.17], poses, colour: BRASS },
    { front: rimmed(wrapper(lemons(17), 0.2), BRASS), top: lid(lemons(4), BRASS) },
  );
}

function teaBox(poses: [Pose, Pose]): Solid {
  const design = {
    title: "TEA",
    caption: "LOOSE LEAF",
    picture: tiles(6),
    paper: CREAM,
    ink: INK,
  };
  return object(
    LABEL.teaBox,
    { shape: "box", size: [0.16, 0.11, 0.13], poses, colour: CREAM },
    {
      front: wrapper(design, 0.5),
      left: tiles(5),
      right: tiles(5),
      top: wrapper({ ...design, title: "ASSAM", caption: "STRONG BLEND" }, 0.55),
    },
  );
}

export const TABLE: Scene = {
  model: "fundamental",
  solids: [
    object(
      LABEL.room,
      { shape: "box", size: [1.4, 0.04, 0.85], poses: still([0, -0.04, 0.025]), colour: 0xbd8d5a },
      { top: tableTop },
    ),
    object(
      LABEL.room,
      { shape: "box", size: [1.4, 0.4, 0.1], poses: still([0, 0, -0.45]), colour: 0x8fa8a4 },
      { front: wallOfPostcards },
    ),
    // Objects with similar motions can share one F. No two of these do, to within 4 px in 1200.
    packet(moved([-0.14, -0.22, -32], [-0.19, -0.23, -11])),
    ...books(moved([-0.2, 0.17, 0], [-0.14, 0.21, -11])),
    tin(moved([0.19, -0.18, -8], [0.2, -0.18, 13])),
    teaBox(moved([0.16, 0.14, -39], [0.21, 0.14, -24])),
  ],
  viewpoints: [
    { eye: [-0.02, 0.56, 1.05], target: [0, 0.085, 0], focalLength: 1.38 },
    { eye: [0.1, 0.6, 1.03], target: [0, 0.085, 0], focalLength: 1.38 },
  ],
  light: {
    direction: [-0.55, 0.75, 0.6],
    direct: [0.85, 0.78, 0.66],
    ambient: [0.5, 0.52, 0.56],
    softness: 0.16,
    occlusionRadius: 0.09,
  },
};
