import { readFile, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { decodePhoto } from "../../../host/images/decode.ts";
import { withVips } from "../../../host/images/vips.ts";
import type { Setting } from "./measure.ts";

export const BOXES = ["large/boxesandbooks1.jpg", "large/boxesandbooks2.jpg"];

export async function readGrey(path: string) {
  const file = { name: basename(path), bytes: await readFile(path) };
  return (await decodePhoto(file, { grey: true })).image;
}

/** Copies of public photos, resized and cropped to fill a size. Gives their paths. */
export function resizedCopies(
  { data, scratch }: Setting,
  photos: string[],
  width: number,
  height: number,
) {
  return Promise.all(
    photos.map(async (photo, view) => {
      const bytes = await readFile(join(data, photo));
      const copy = await withVips((vips) =>
        vips.Image.thumbnailBuffer(bytes, width, { height, crop: "centre" }).jpegsaveBuffer({
          Q: 95,
        }),
      );
      const path = join(scratch, `${width}-${view + 1}.jpg`);
      await writeFile(path, copy);
      return path;
    }),
  );
}
