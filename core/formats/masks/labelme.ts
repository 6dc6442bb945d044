import { nameOf } from "../../project/palette.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { maskedPhotos, ringsOf } from "./masked-photos.ts";

/** The release of labelme whose fields these are. */
const VERSION = "5.1.1";

/** A file for each photo. The pieces of one structure share its label as their `group_id`. */
export async function writeLabelme(request: ExportRequest): Promise<WrittenFiles> {
  const { document } = request;
  const files = (await maskedPhotos(request)).map((masked) => {
    const shapes = document.structures.flatMap((structure) =>
      ringsOf(masked, structure.label).map((points) => ({
        label: nameOf(document.model, structure),
        points,
        group_id: structure.label,
        shape_type: "polygon",
        flags: {},
      })),
    );
    const { path, width, height } = masked.photo;
    const image = { imagePath: path, imageData: null, imageHeight: height, imageWidth: width };
    return textFile(masked.name, [
      JSON.stringify({ version: VERSION, flags: {}, shapes, ...image }),
    ]);
  });
  return { files };
}
