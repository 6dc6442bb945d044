import { expect, it } from "vitest";
import { readJsonMasks } from "../../core/formats/masks/read.ts";
import { setKind } from "../../core/project/object-kinds.ts";
import { rowsWhere } from "../../core/project/rows.ts";
import { encodeImage } from "../../host/images/encode.ts";
import { write } from "../core/formats/samples.ts";
import { DISC_LABEL, WALL_LABEL } from "../core/masks/disc-scene.ts";
import { maskedPair, NAME, ZOOM } from "../core/masks/masked-pair.ts";
import { workspace } from "./programs.ts";

const { images, photos, ...pair } = maskedPair();
/** The wall is an instance too, with a hole where the disc is. */
const document = setKind(pair.document, WALL_LABEL, "rigid");

/** The PNG's labels are in `labels`, for the other format to be compared with. */
async function exported(name: string) {
  const written = await Promise.all([
    write("a.png", document, { to: "mask", photos }),
    write(name, document, { photos }),
  ]);
  const folder = workspace([
    ...written.flatMap(({ files }) => files),
    { name: "small.png", bytes: await encodeImage(images[0], "png") },
  ]);
  return (...lines: string[]) =>
    folder.python(
      "from PIL import Image",
      "small = Image.open('small.png')",
      `small.resize((${ZOOM} * small.width, ${ZOOM} * small.height)).save('1.png')`,
      "labels = np.array(Image.open('a.png'))",
      ...lines,
    );
}

it("labelme opens our file with its photo, and fills the polygons as our PNG is", async () => {
  const python = await exported("a.labelme.json");
  const same = python(
    "from labelme import LabelFile, utils",
    "file = LabelFile('a.labelme.json')",
    "shape = utils.img_data_to_arr(file.imageData).shape",
    `values = {'Object 1': ${WALL_LABEL}, ${JSON.stringify(NAME)}: ${DISC_LABEL}}`,
    "(utils.shapes_to_label(shape, file.shapes, values)[0] == labels).mean()",
  );
  expect(same).toBeGreaterThan(0.985);
});

it("pycocotools fills our instances as our PNG is, and agrees with their areas and boxes", async () => {
  const python = await exported("a.coco.json");
  const found = python(
    "import contextlib, io",
    "from pycocotools import coco, mask",
    "with contextlib.redirect_stdout(io.StringIO()): file = coco.COCO('a.coco.json')",
    "def measure(it):",
    "  filled, ours = file.annToMask(it) > 0, labels == it['category_id']",
    "  box = np.abs(mask.toBbox(file.annToRLE(it)) - it['bbox']).max()",
    "  return [(filled & ours).sum() / (filled | ours).sum(), it['area'] / filled.sum(), box]",
    "[measure(it) for it in file.loadAnns(file.getAnnIds(imgIds=1))]",
  );
  expect(found).toHaveLength(2);
  for (const [overlap, area, box] of found) {
    expect(overlap).toBeGreaterThan(0.98);
    expect(area).toBeCloseTo(1, 2);
    expect(box).toBeLessThan(2);
  }
});

it("we unpack pycocotools' compressed run lengths to its own pixels", async () => {
  const python = await exported("a.coco.json");
  const [counts, pixels] = python(
    "from pycocotools import mask",
    `disc = np.asfortranarray(labels == ${DISC_LABEL}, np.uint8)`,
    "[mask.encode(disc)['counts'].decode(), np.flatnonzero(disc).tolist()]",
  );
  const [{ width, height }] = photos;
  const text = JSON.stringify({
    images: [{ id: 1, width, height, file_name: "1.png" }],
    annotations: [{ image_id: 1, category_id: 1, segmentation: { counts } }],
  });
  const { labels } = readJsonMasks({ name: "a.json", bytes: Buffer.from(text) })[0].draw(() => {});
  expect([...rowsWhere(labels.length, (pixel) => labels[pixel] === 1)]).toEqual(pixels);
});
