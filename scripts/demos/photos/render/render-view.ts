import type { Image, Size } from "../../../../core/image.ts";
import { type Illuminate, LightGrid } from "./lighting.ts";
import { NO_FACET, type ProjectedFacet, scanLine } from "./projection.ts";
import type { Texture } from "./texture.ts";

/** Rotated-grid supersampling, which anti-aliases edges of any slope. */
const SAMPLES = [
  [-0.125, -0.375],
  [0.375, -0.125],
  [-0.375, 0.125],
  [0.125, 0.375],
];
/** How much darker the picture's corners are than its middle, as through a lens. */
const VIGNETTE = 0.14;

export function renderView(
  facets: readonly ProjectedFacet[],
  textureOf: (facet: ProjectedFacet) => Texture,
  illuminate: Illuminate,
  { width, height }: Size,
): Image {
  const pixels = new Uint8ClampedArray(3 * width * height);
  const nearest = SAMPLES.map(() => new Int16Array(width));
  const depths = new Float64Array(width);
  const textures: (Texture | undefined)[] = facets.map(() => undefined);
  const lights = facets.map((facet) => new LightGrid(facet, illuminate, width));
  const [paint, colour] = [new Float64Array(3), new Float64Array(3)];
  const dimming = (4 * VIGNETTE) / (width * width + height * height);

  function addFacet(index: number, x: number, y: number, weight: number): void {
    if (index === NO_FACET) return;
    paint[0] = paint[1] = paint[2] = 0;
    (textures[index] ??= textureOf(facets[index])).addPixel(facets[index].toTexture, x, y, paint);
    lights[index].addLit(x, y, paint, weight, colour);
  }

  for (let y = 0; y < height; y++) {
    SAMPLES.forEach(([dx, dy], sample) => scanLine(facets, [dx, y + dy], nearest[sample], depths));
    const [a, b, c, d] = nearest;
    for (let x = 0; x < width; x++) {
      const exposure = 1 - dimming * ((x - width / 2) ** 2 + (y - height / 2) ** 2);
      colour[0] = colour[1] = colour[2] = 0;
      if (a[x] === b[x] && a[x] === c[x] && a[x] === d[x]) addFacet(a[x], x, y, exposure);
      else for (const line of nearest) addFacet(line[x], x, y, exposure / SAMPLES.length);
      for (let channel = 0; channel < 3; channel++) {
        pixels[3 * (y * width + x) + channel] = colour[channel];
      }
    }
  }
  return { width, height, channels: 3, pixels: new Uint8Array(pixels.buffer) };
}
