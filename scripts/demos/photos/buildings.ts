/** What the streets of the demo scenes are made of. */
import { CREAM, INK, INKS, landscape, orchard, regatta, tiles } from "./motifs/artwork.ts";
import { BRICK, courses, SANDSTONE, weather } from "./motifs/masonry.ts";
import { poster } from "./motifs/print.ts";
import { door, shopFront } from "./motifs/shops.ts";
import { bush, ledge, sashWindow } from "./motifs/windows.ts";
import type { Colour } from "./paint/colour.ts";
import { type Painter, type Solid, still, toWorld, type Vector } from "./scene.ts";

const STONE = 0xe2d5ba;
const IRON = 0x232a2c;
const SHOP_HEIGHT = 3.6;

export const shopsWall: Painter = (wall, random) => {
  const street = wall.height - SHOP_HEIGHT;
  courses(wall, random, BRICK);
  courses(wall.part([0, street, wall.width, SHOP_HEIGHT]), random, SANDSTONE);
  weather(wall, random);
  for (const top of [0.95, 3.95]) {
    for (const left of [0.95, 3.45, 5.95, 8.45]) sashWindow(wall, random, [left, top, 1.2, 1.85]);
  }
  shopFront(wall.part([0.4, street, 4.7, SHOP_HEIGHT]), random, "BOOKS AND MAPS", 0x1f4a44);
  shopFront(wall.part([5.5, street, 4.7, SHOP_HEIGHT]), random, "CORNER CAFE", 0x7a2426);
  ledge(wall, [0, street - 0.2, wall.width, 0.2], random);
};

export const muralWall: Painter = (wall, random) => {
  const street = wall.height - SHOP_HEIGHT;
  courses(wall, random, BRICK);
  courses(wall.part([0, street, wall.width, SHOP_HEIGHT]), random, SANDSTONE);
  const mural = wall.part([3.2, 0.6, 5.7, 5.5]);
  poster({
    title: "SUMMER REGATTA",
    caption: "RACES EVERY SUNDAY/FROM THE OLD HARBOUR",
    picture: regatta,
    paper: CREAM,
    ink: INKS[3],
  })(mural, random);
  const bills = [
    { title: "JAZZ", caption: "LIVE AT/THE QUAY", picture: tiles(4), paper: INK, ink: CREAM },
    { title: "HILLS", caption: "GO BY/TRAIN", picture: landscape, paper: CREAM, ink: INKS[0] },
    {
      title: "MARKET",
      caption: "FRESH FRUIT/DAILY",
      picture: orchard(CREAM, [INKS[0]], 3),
      paper: INKS[1],
      ink: INK,
    },
  ];
  bills.forEach((bill, i) =>
    poster(bill)(wall.part([0.7 + 1.85 * i, street + 0.5, 1.6, 2.3]), random),
  );
  weather(wall, random);
  for (const top of [0.95, 3.95]) sashWindow(wall, random, [1, top, 1.2, 1.85]);
  door(wall.part([6.9, street + 0.9, 1.25, SHOP_HEIGHT - 0.9]), random, 0x24467a);
  ledge(wall, [0, street - 0.2, wall.width, 0.2], random);
};

/** A plastered house with shutters, a shop and climbing roses. */
export function house(name: string, shop: Colour, shutters: Colour, shopLeft: number): Painter {
  return (wall, random) => {
    const street = wall.height - 3.3;
    courses(wall.part([0, wall.height - 1.1, wall.width, 1.1]), random, SANDSTONE);
    weather(wall, random);
    for (let top = 0.85; top < street - 1.8; top += 2.6) {
      for (let left = 0.95; left < wall.width - 1.5; left += 2.45) {
        sashWindow(wall, random, [left, top, 1, 1.55], shutters);
      }
    }
    shopFront(wall.part([shopLeft, street, 4.8, 3.3]), random, name, shop);
    for (const left of [shopLeft - 1, shopLeft + 5.9]) {
      for (let up = 0.3; up < 3; up += 0.35) {
        bush(
          wall,
          random,
          [left + random.between(-0.3, 0.3), wall.height - up],
          [0.6, 0.45],
          0xf28ab0,
        );
      }
    }
  };
}

/** A building with a cornice and a chimney, which lie on none of the planes. */
export function building(walls: Omit<Solid, "shape">): Solid[] {
  const [width, height, depth] = walls.size;
  const [pose] = walls.poses;
  const trim = (size: Vector, at: Vector, colour: Colour): Solid => ({
    shape: "box",
    size,
    poses: still(toWorld(at, pose), pose.yaw),
    materials: {},
    colour,
  });
  const chimney = (level: number): Vector => [-0.3 * width, height + level, 0.5 * depth - 1.2];
  return [
    { shape: "box", ...walls },
    trim([width + 0.24, 0.2, depth + 0.24], [0, height, 0], STONE),
    trim([width + 0.6, 0.18, depth + 0.6], [0, height + 0.2, 0], STONE),
    trim([1.3, 1.2, 0.7], chimney(0.38), 0x9c5a44),
    trim([1.5, 0.14, 0.9], chimney(1.58), STONE),
  ];
}

export function streetLamp([x, z]: readonly [number, number]): Solid[] {
  const drum = (width: number, from: number, to: number, colour = IRON): Solid => ({
    shape: "cylinder",
    size: [width, to - from, width],
    poses: still([x, from, z]),
    materials: {},
    colour,
  });
  return [
    drum(0.22, 0, 0.9),
    drum(0.1, 0.9, 3.7),
    drum(0.26, 3.7, 3.78),
    drum(0.34, 3.78, 4.25, 0xfff3d0),
    drum(0.5, 4.25, 4.32),
    drum(0.2, 4.32, 4.44),
  ];
}
