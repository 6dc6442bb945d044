import type { Graphics } from "../../../core/formats/format.ts";

/** Each library is loaded when a format first asks for it. */
export const GRAPHICS: Graphics = {
  encodePng: async (image) => (await import("../../images/encode.ts")).encodeImage(image, "png"),
  rasterise: async (size, layers) =>
    (await import("../../images/encode.ts")).rasterise(size, layers),
  letter: async (texts, size) => (await import("../../images/lettering.ts")).letter(texts, size),
};
