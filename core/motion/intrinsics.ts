/** Cameras whose parameters may depart from stated values, under Gaussian priors. */
import type { View } from "../geometry/views.ts";
import type { Camera, Cameras } from "./camera.ts";

/** Each changes a camera by an amount: the logarithm of a factor, half diagonals, or as in `Camera`. */
const ADJUSTMENTS = {
  focal: ({ focal }, by) => ({ focal: focal * Math.exp(by) }),
  focalX: ({ pixelAspect }, by) => ({ pixelAspect: pixelAspect * Math.exp(-by) }),
  focalY: ({ focal, pixelAspect }, by) => ({
    focal: focal * Math.exp(by),
    pixelAspect: pixelAspect * Math.exp(by),
  }),
  centreX: ({ centre: [x, y], radius }, by) => ({ centre: [x + by * radius, y] }),
  centreY: ({ centre: [x, y], radius }, by) => ({ centre: [x, y + by * radius] }),
  distortion: ({ distortion }, by) => ({ distortion: distortion + by }),
  quartic: ({ quartic }, by) => ({ quartic: quartic + by }),
  shutterX: ({ shutter: [x, y, z] }, by) => ({ shutter: [x + by, y, z] }),
  shutterY: ({ shutter: [x, y, z] }, by) => ({ shutter: [x, y + by, z] }),
  shutterZ: ({ shutter: [x, y, z] }, by) => ({ shutter: [x, y, z + by] }),
} satisfies Record<string, (camera: Camera, by: number) => Partial<Camera>>;

/** An unknown with a zero-mean prior. It adjusts one view's camera, or both alike. */
export interface Term {
  readonly parameter: keyof typeof ADJUSTMENTS;
  readonly sigma: number;
  readonly view?: View;
}

export function termsOf(sigmas: Partial<Record<Term["parameter"], number>>, view?: View): Term[] {
  return Object.entries(sigmas).map(([parameter, sigma]) => ({ parameter, sigma, view }) as Term);
}

export interface Intrinsics {
  /** The cameras where every term is zero. */
  readonly mean: Cameras;
  readonly terms: readonly Term[];
  /** Of each term, in units of its σ. */
  readonly values: readonly number[];
  readonly cameras: Cameras;
}

/** Terms beyond the given values start at zero. Without terms the cameras are fixed. */
export function intrinsicsOf(
  mean: Cameras,
  terms: readonly Term[] = [],
  values: readonly number[] = [],
): Intrinsics {
  const adjusted = (view: View): Camera => {
    const camera = { ...mean[view] };
    values.forEach((value, i) => {
      const { parameter, sigma, view: own = view } = terms[i];
      if (own === view) Object.assign(camera, ADJUSTMENTS[parameter](camera, sigma * value));
    });
    return camera;
  };
  const cameras = [adjusted(0), adjusted(1)] as const;
  return { mean, terms, values: terms.map((_, i) => values[i] ?? 0), cameras };
}
