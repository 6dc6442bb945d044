/** What the three formats of masks have in common. */
import type { View } from "../../geometry/views.ts";
import type { Mask } from "../../masks/mask.ts";
import { Masker, workingSide } from "../../masks/masker.ts";
import { polygonsOf, type Ring, withoutHoles } from "../../masks/polygons.ts";
import type { ExportPhoto, ExportRequest } from "../format.ts";

export interface MaskedPhoto {
  readonly view: View;
  readonly photo: ExportPhoto;
  readonly mask: Mask;
  /** The name of its file, in a format that has a file for each photo. */
  readonly name: string;
}

/** labelme and COCO measure from the top-left corner of the top-left pixel. */
const CORNER_ORIGIN = 0.5;

export async function maskedPhotos(request: ExportRequest): Promise<MaskedPhoto[]> {
  const { name, document, views = [0, 1] } = request;
  const [first, second] = request.photos;
  if (!first || !second) throw new TypeError("Expected both photos");
  const photos = [first, second] as const;
  const [one, two] = await Promise.all(photos.map((photo) => photo.decode(workingSide(photo))));
  const masks = new Masker([one, two], photos).masksOf(document);
  return views.map((view, index) => ({
    view,
    photo: photos[view],
    mask: masks[view],
    name: index === 0 ? name : name.replace(/((\.(mask|labelme))?\.[^.]*)?$/, ".view2$&"),
  }));
}

/** A ring for each piece of a structure, to a hundredth of a pixel. Neither format has holes. */
export function ringsOf({ mask, photo }: MaskedPhoto, label: number): Ring[] {
  const moved = (value: number): number => Math.round(100 * (value + CORNER_ORIGIN)) / 100;
  return polygonsOf(mask, label, photo).map((polygon) =>
    withoutHoles(polygon).map(([x, y]) => [moved(x), moved(y)]),
  );
}
