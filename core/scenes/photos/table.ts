/** A table whose objects were moved between the photos. Five motions: the room and four objects. */
import { CREAM, INK, INKS, landscape, orchard, regatta, tiles } from "./motifs/artwork.ts";
import { courses } from "./motifs/masonry.ts";
import {
  lid,
  pages,
  poster,
  rimmed,
  sidePanel,
  spine,
  wrapper,
  type Design,
} from "./motifs/print.ts";
import { BLACK, type Colour } from "./paint/colour.ts";
import { mottle } from "./paint/mottle.ts";
import { inset } from "./paint/shapes.ts";
import { place } from "./render/space.ts";
import {
  still,
  type Painter,
  type Pose,
  type Scene,
  type Side,
  type Solid,
  type Vector,
} from "./scene.ts";

const LABEL = { room: 1, packet: 2, books: 3, tin: 4, teaBox: 5 };
const BRASS = 0xc9a85c;

function fruitOn(ground: Colour, fruits: readonly Colour[], across: number): Painter {
  return (canvas, random) => {
    canvas.fill(ground);
    orchard(canvas, random, fruits, across);
  };
}

const mosaic =
  (across: number): Painter =>
  (canvas, random) =>
    tiles(canvas, random, across);

/** A linen cloth with a printed border. It gives the table matches, which bare wood does not. */
const runner: Painter = (cloth, random) => {
  cloth.fill(0xefe7d6);
  for (let y = 0; y < cloth.height; y += 0.004) {
    cloth.rectangle([0, y, cloth.width, 0.0012], 0xb8a888, random.between(0.05, 0.25));
  }
  for (const y of [0.012, cloth.height - 0.062]) {
    tiles(
      cloth.part([0, y, cloth.width, 0.05]),
      random,
      56,
      [0xefe7d6, 0x5d7fa3, 0x2f4f78, 0xb9c7d2],
    );
  }
};

const planks: Painter = (top, random) => {
  const colours = [0xc79a66, 0xbd8d5a, 0xd0a672];
  courses(top, random, {
    colours,
    spread: 0.05,
    lengths: [30, 40],
    height: 0.16,
    joint: 0.002,
    mortar: 0x5c3d22,
  });
  for (let y = 0; y < top.height; y += 0.16) {
    const plank = top.part([0, y, top.width, 0.16]);
    mottle(plank, random, { colour: 0x7a4c26, opacity: 0.5, patch: [0.45, 0.012] });
  }
  runner(top.part([0, 0.17, top.width, 0.58]), random);
};

/** Postcards pinned to the wall. */
const wall: Painter = (canvas, random) => {
  [
    regatta,
    mosaic(4),
    landscape,
    fruitOn(CREAM, [INKS[0]], 4),
    regatta,
    landscape,
    mosaic(3),
  ].forEach((picture, i) => {
    const [width, height] = i % 2 ? [0.11, 0.15] : [0.17, 0.12];
    const [left, top] = [0.08 + 0.21 * i - width / 2, canvas.height - random.between(0.24, 0.3)];
    canvas.rectangle([left + 0.003, top + 0.004, width, height], BLACK, 0.25);
    canvas.rectangle([left, top, width, height], 0xfbf7ee);
    picture(canvas.part(inset([left, top, width, height], 0.007)), random);
    canvas.disc([left + width / 2, top + 0.004], 0.005, BRASS);
  });
  canvas.rectangle([0, canvas.height - 0.035, canvas.width, 0.035], 0xece6d8);
};

function object(
  label: number,
  solid: Omit<Solid, "skins">,
  painters: Partial<Record<Side, Painter>>,
): Solid {
  const skins = Object.entries(painters).map(([side, paint]) => [side, { paint, label }]);
  return { ...solid, skins: Object.fromEntries(skins) };
}

function moved(from: Vector, to: Vector): [Pose, Pose] {
  const pose = ([x, z, turn]: Vector): Pose => ({ at: [x, 0, z], turn });
  return [pose(from), pose(to)];
}

function packet(poses: [Pose, Pose]): Solid {
  const picture = fruitOn(0xf7d77a, [0xd9482b, 0x8e2a4a, 0xf08a2b], 4.5);
  const design = {
    title: "MUESLI",
    caption: "OATS AND RED FRUIT/NO ADDED SUGAR",
    picture,
    paper: 0xc93a2a,
    ink: CREAM,
  };
  return object(
    LABEL.packet,
    { shape: "box", size: [0.19, 0.27, 0.1], poses, colour: design.paper },
    {
      front: poster(design),
      right: sidePanel({ ...design, caption: "BARLEY/HAZELNUTS/CHERRY/HONEY", picture: mosaic(3) }),
      top: wrapper({ ...design, caption: "OPEN HERE" }, 0.5),
    },
  );
}

function books(poses: [Pose, Pose]): Solid[] {
  const stack: { design: Design; size: Vector; turn: number }[] = [
    {
      design: { title: "GEOMETRY", caption: "", picture: mosaic(2), paper: 0x24467a, ink: CREAM },
      size: [0.26, 0.045, 0.19],
      turn: 0,
    },
    {
      design: { title: "SEA VOYAGES", caption: "", picture: regatta, paper: 0xe9b44c, ink: INK },
      size: [0.24, 0.04, 0.17],
      turn: -7,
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
      turn: 6,
    },
  ];
  return stack.map(({ design, size, turn }, i) => {
    const level = stack.slice(0, i).reduce((sum, below) => sum + below.size[1], 0);
    const [first, second] = poses.map((pose) => ({
      at: place([0, level, 0], pose),
      turn: pose.turn + turn,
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
    picture: fruitOn(0x1c3560, [0xf7d038, 0xf2b72a], across),
    paper: CREAM,
    ink: 0x1c3560,
  });
  return object(
    LABEL.tin,
    { shape: "cylinder", size: [0.17, 0.2, 0.17], poses, colour: BRASS },
    { front: rimmed(wrapper(lemons(14), 0.2), BRASS), top: lid(lemons(4), BRASS) },
  );
}

function teaBox(poses: [Pose, Pose]): Solid {
  const design = {
    title: "TEA",
    caption: "LOOSE LEAF",
    picture: mosaic(6),
    paper: CREAM,
    ink: INK,
  };
  return object(
    LABEL.teaBox,
    { shape: "box", size: [0.16, 0.11, 0.13], poses, colour: CREAM },
    {
      front: wrapper(design, 0.5),
      left: mosaic(5),
      right: mosaic(5),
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
      { top: planks },
    ),
    object(
      LABEL.room,
      { shape: "box", size: [1.4, 0.4, 0.1], poses: still([0, 0, -0.45]), colour: 0x8fa8a4 },
      { front: wall },
    ),
    packet(moved([-0.22, -0.17, -20], [-0.14, -0.2, -36])),
    ...books(moved([-0.14, 0.19, -16], [-0.19, 0.15, 4])),
    tin(moved([0.16, -0.15, 8], [0.27, -0.1, -26])),
    teaBox(moved([0.21, 0.17, -42], [0.13, 0.21, -24])),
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
    occlusionReach: 0.09,
  },
};
