/**
 * The ways in which a camera can differ from the stated one, or from an ordinary one where none is
 * stated. Each is a prior on the intrinsics, with its odds against the stated camera.
 */
import type { View } from "../geometry/views.ts";
import { camerasOf, centreSourceOf } from "./calibration.ts";
import type { Camera, Cameras } from "./camera.ts";
import { type Intrinsics, intrinsicsOf, type Term, termsOf } from "./intrinsics.ts";
import type { Calibration, Scene } from "./scene.ts";

/** Each as it is named in a sentence. */
export const DEPARTURES = {
  focal: "another focal length",
  resized: "photos of another size",
  fisheye: "a fisheye lens",
  distortion: "strong lens distortion",
  shutter: "a rolling shutter",
  zoom: "a zoom between the photos",
  aspect: "pixels of another aspect ratio",
  crop: "a cropped photo",
  several: "several differences in lens, crop or shutter",
};

export type Departure = keyof typeof DEPARTURES;

export interface CameraModel {
  readonly departures: readonly Departure[];
  readonly odds: number;
  readonly intrinsics: Intrinsics;
}

/** Further terms for a model. */
export interface Extension {
  readonly departure: Departure;
  readonly odds: number;
  readonly terms: readonly Term[];
}

/**
 * How far real intrinsics lie from stated ones. If held fixed, a principal point 8 px off centre or
 * 2% of distortion each cost a few tenths of a degree. EXIF rounds, and ignores the focus distance.
 */
const FOCAL_SIGMAS = { given: 0.01, exif: 0.015, estimated: 0.35 };
const CENTRE_SIGMAS = { given: 0.01, photo: 0.01, matches: 0.05 };
const DISTORTION_SIGMA = 0.02;
/** Fisheyes range from the stereographic projection to the equisolid one. */
const FISHEYE_DISTORTION = termsOf({ distortion: 0.1, quartic: 0.03 });
/** Refocusing changes the focal length by about 1% between photos. An estimate must not rest on less. */
const REFOCUS = termsOf({ focal: 0.01 }, 1);

/**
 * The prior on an unknown focal length, in half diagonals: a mixture that spans 14 mm to 250 mm in
 * 35 mm terms. Each part is fitted from its own start, so a second minimum is found too.
 */
const UNKNOWN_FOCAL = [
  { projection: "pinhole", focal: 1.7, share: 0.45 },
  { projection: "pinhole", focal: 0.9, share: 0.25 },
  { projection: "pinhole", focal: 3.4, share: 0.2 },
  { projection: "pinhole", focal: 7, share: 0.08 },
  { projection: "fisheye", focal: 0.7, share: 0.02 },
] as const;

const ODDS = { focal: 0.05, fisheye: 0.02, resized: 0.02 };

/** Radians for each half diagonal: a camera that rotates by about 1° during a readout. */
const SHUTTER = ([0, 1] as const).flatMap((view) =>
  termsOf({ shutterX: 0.015, shutterY: 0.015, shutterZ: 0.015 }, view),
);
const CROP = { centreX: 0.2, centreY: 0.2 };

export const EXTENSIONS: readonly Extension[] = [
  { departure: "distortion", odds: 0.05, terms: termsOf({ distortion: 0.15, quartic: 0.05 }) },
  { departure: "shutter", odds: 0.05, terms: SHUTTER },
  { departure: "zoom", odds: 0.005, terms: termsOf({ focal: 0.3 }, 0) },
  { departure: "zoom", odds: 0.005, terms: termsOf({ focal: 0.3 }, 1) },
  { departure: "aspect", odds: 0.008, terms: termsOf({ focalX: 0.3 }) },
  { departure: "aspect", odds: 0.008, terms: termsOf({ focalY: 0.3 }) },
  { departure: "crop", odds: 0.008, terms: termsOf(CROP) },
  { departure: "crop", odds: 0.002, terms: termsOf(CROP, 0) },
  { departure: "crop", odds: 0.002, terms: termsOf(CROP, 1) },
];

/** With these a camera fits as well as an unconstrained F with lens distortion. */
export const LOOSE_TERMS = [
  ...termsOf({ focal: 0.5, focalX: 0.2, distortion: 0.15, quartic: 0.05, ...CROP }),
  ...termsOf({ focal: 0.2 }, 1),
];

export const MOST_GENERAL: Extension = {
  departure: "several",
  odds: 0.001,
  terms: [...LOOSE_TERMS, ...SHUTTER],
};

/** The first is the stated camera, or else the most ordinary one. */
export function cameraModels(scene: Scene, stated: Calibration | null): CameraModel[] {
  const centre = CENTRE_SIGMAS[centreSourceOf(scene)];
  const { radius } = camerasOf(scene, [1, 1])[0];
  const zoom = stated ? stated.cameras[1].focal / stated.cameras[0].focal : 1;
  const unknown = UNKNOWN_FOCAL.map(({ projection, focal, share }): CameraModel => {
    const cameras = camerasOf(scene, [focal * radius, zoom * focal * radius]);
    const terms = [...usualTerms(FOCAL_SIGMAS.estimated, centre), ...(stated ? [] : REFOCUS)];
    const model: CameraModel = {
      departures: stated ? ["focal"] : [],
      odds: share * ODDS.focal,
      intrinsics: intrinsicsOf(cameras, terms),
    };
    return projection === "fisheye" ? asFisheye(model) : model;
  });
  if (!stated) return unknown;
  const terms = usualTerms(FOCAL_SIGMAS[stated.source], centre);
  const plain = { departures: [], odds: 1, intrinsics: intrinsicsOf(stated.cameras, terms) };
  const fisheye = { ...asFisheye(plain), odds: ODDS.fisheye };
  return [plain, fisheye, ...unknown, ...resizedModels(scene, stated.cameras)];
}

function usualTerms(focal: number, centre: number): Term[] {
  return termsOf({ focal, centreX: centre, centreY: centre, distortion: DISTORTION_SIGMA });
}

function asFisheye({ departures, odds, intrinsics: { mean, terms } }: CameraModel): CameraModel {
  const fisheye = (view: View): Camera => ({ ...mean[view], projection: "fisheye" });
  return {
    departures: [...departures, "fisheye"],
    odds,
    intrinsics: intrinsicsOf([fisheye(0), fisheye(1)], [...terms, ...FISHEYE_DISTORTION]),
  };
}

/** Matches that end within this factor of a photo's far edges fill it. */
const FILLED = 1.15;

/**
 * Matchers often work on resized photos. Matches in those pixels end at another right and bottom
 * edge, which give the factors. One factor for both axes is hardly chance.
 */
function resizedModels(
  { photos: [a, b], points, principalPoints }: Scene,
  cameras: Cameras,
): CameraModel[] {
  if (!a || !b || principalPoints) return [];
  const sides = [a.width, a.height, b.width, b.height];
  const extent = [0, 0];
  points.coordinates.forEach((value, at) => {
    extent[at % 2] = Math.max(extent[at % 2], value / sides[at % 4]);
  });
  const isNearOne = (ratio: number): boolean => ratio < FILLED && ratio > 1 / FILLED;
  const [x, y] = extent;
  const larger = Math.max(x, y);
  if (isNearOne(larger) || !(x > 0 && y > 0)) return [];
  const model = (across: number, down: number, odds: number): CameraModel => {
    const resized = ({ focal, pixelAspect, centre, radius, ...rest }: Camera): Camera => ({
      ...rest,
      focal: down * focal,
      pixelAspect: (pixelAspect * down) / across,
      centre: [across * centre[0], down * centre[1]],
      radius: down * radius,
    });
    const terms = usualTerms(CENTRE_SIGMAS.matches, CENTRE_SIGMAS.matches);
    const intrinsics = intrinsicsOf([resized(cameras[0]), resized(cameras[1])], terms);
    return { departures: ["resized"], odds, intrinsics };
  };
  return isNearOne(x / y)
    ? [model(larger, larger, 1)]
    : [model(larger, larger, ODDS.resized), model(x, y, ODDS.resized)];
}
