import { sourceOf } from "../files/source.ts";
import type { Pair, Photo } from "../pairs/pair.ts";
import { describePhoto, type Picture, renderPicture } from "../photos/photo-file.ts";
import { exportToMemory } from "./export.ts";

/** The first photo, or a figure of the points where there is none. */
export async function renderThumbnail(input: {
  pair: Pair;
  longestSide: number;
}): Promise<Picture> {
  const { pair, longestSide } = input;
  return renderPicture({ photo: pair.photos[0] ?? (await figureOf(pair)), longestSide });
}

async function figureOf(pair: Pair): Promise<Photo> {
  const { files } = await exportToMemory({ pair, name: "figure.png", format: "png" });
  return describePhoto({ source: sourceOf(files[0]) });
}
