import { renderView } from "../../../../core/matching/tilts/views.ts";
import { multiply } from "../../../../core/geometry/matrix3.ts";
import { invertHomography, transfer } from "../../../../core/geometry/two-view.ts";
import type { Image } from "../../../../core/image.ts";
import { InputError } from "../../../../core/input-error.ts";
import { pointsFromRows } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";
import { photoOfImage, pixelsOf } from "../../../../host/storage/photos/photo-file.ts";
import type { Bench } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { fitPhotos, readPhotoPairs } from "../photo-pairs.ts";
import { transferErrors } from "../real-sets.ts";

/** A plane is right if it maps half the check points to within this share of the diagonal. */
const TOLERANCE = 0.008;

/** How much each of two generated views is foreshortened, along directions far apart. */
const TILTS = [
  [1, 8],
  [4, 4],
  [3, 8],
  [6, 6],
];

const VIEW = { width: 900, height: 680 };
const FOCAL = 1000;
const NOISE_GREYS = 3;

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export async function viewpoints(bench: Bench) {
  const wide = await readPhotoPairs(bench.path("real", "wide"));
  const still = await readPhotoPairs(bench.path("real", "static"));
  const slanted = [];
  for (const [index, { photos }] of still.entries())
    slanted.push(await slantedPair(photos[0], index));
  const unrelated = still.map(({ photos }, index) => ({
    photos: [photos[0], wide[index % wide.length].photos[index % 2]],
  }));

  const rows = [];
  for (const [name, pairs] of Object.entries({
    "`wide`": wide,
    Slanted: slanted,
    Unrelated: unrelated,
  })) {
    const outcomes = { off: [], auto: [] };
    for (const pair of pairs) {
      for (const tilts of ["off", "auto"]) outcomes[tilts].push(await attempt(pair, tilts));
    }
    const right = (tilts: string) => outcomes[tilts].filter(({ isRight }) => isRight).length;
    const seconds = median(outcomes.auto.map(({ seconds }) => seconds));
    rows.push([name, pairs.length, right("off"), right("auto"), fixed(seconds, 1)]);
  }
  return section(
    "Extreme viewpoints",
    "A pair is right if a plane maps half its check points to within 0.8% of the diagonal; an unrelated one if it is refused. " +
      "Slanted pairs are two generated views of a photo of `static`. One seed; the time is the median, on two warm threads.",
    ["Pairs", "Count", "Right without tilts", "Right", "Seconds"],
    rows,
  );
}

async function attempt({ photos, check = null }, tilts: string) {
  const start = performance.now();
  const fitted = await fitPhotos(photos, { match: { tilts } }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
  });
  const tolerance = TOLERANCE * Math.hypot(photos[1].width, photos[1].height);
  const isRight = check
    ? fitted?.pair.document.structures.some(
        ({ fitted: model }) => median(transferErrors(model.parameters, check)) < tolerance,
      )
    : !fitted;
  return { isRight, seconds: (performance.now() - start) / 1000 };
}

/** The photo as a poster, seen by two cameras that stand far to its sides. */
async function slantedPair(photo, index: number) {
  const random = new Random(index);
  const { image } = await pixelsOf(photo, { grey: true, longestSide: 1200 });
  const bearing = random.between(0, Math.PI);
  const maps = TILTS[index % TILTS.length].map((tilt, view) =>
    cameraMap(image, tilt, bearing + view * random.between(1, 2.1), random),
  );
  const photos = maps.map((map, view) => {
    const seen = renderView(
      { image, ignoreMask: null },
      { ...VIEW, toSource: invertHomography(map) },
    );
    const greys = Uint8ClampedArray.from(
      seen.image.pixels,
      (grey, at) => (seen.ignoreMask.pixels[at] ? 128 : grey) + NOISE_GREYS * random.normal(),
    );
    return photoOfImage(`view${view + 1}`, { ...seen.image, pixels: new Uint8Array(greys) });
  });
  const check = Array.from({ length: 30 }, () => {
    const [x, y] = [image.width, image.height].map((side) => side * random.between(0.25, 0.75));
    return maps.flatMap((map) => transfer(map, x, y));
  });
  return { photos: await Promise.all(photos), check: pointsFromRows(check, 4) };
}

function cameraMap({ width, height }: Image, tilt: number, bearing: number, random: Random) {
  const turn = (angle: number) => [
    Math.cos(angle),
    -Math.sin(angle),
    0,
    Math.sin(angle),
    Math.cos(angle),
    0,
    0,
    0,
    1,
  ];
  return [
    [FOCAL, 0, VIEW.width / 2, 0, FOCAL, VIEW.height / 2, 0, 0, 1],
    turn(random.between(0, 2 * Math.PI)),
    [1 / tilt, 0, 0, 0, 1, 0, Math.sqrt(1 - 1 / tilt ** 2), 0, width * random.between(1, 2)],
    turn(bearing),
    [1, 0, -width / 2, 0, 1, -height / 2, 0, 0, 1],
  ].reduce(multiply);
}
