import { describe, expect, it } from "vitest";
import { defaultColour, MARKER_EDGE_COLOUR } from "../../../core/document/palette.ts";
import { decodePhoto } from "../../../host/images/decode.ts";
import { curatedDocument, expectClose, open, photo, textFile, textOf, write } from "./samples.ts";

const SIZE = { width: 100, height: 50 };
const PHOTOS = [photo("a.jpg", SIZE), photo("b.jpg", SIZE)] as const;
const oneMatch = async () => (await open(textFile("9.5,19.5,49.5,4.5,2\n"))).document;
const upright = async () =>
  (await open(textFile("5,0,1\n5,1,1\n5,9,1\n5,10,1\n0,5,0\n10,5,0\n"))).document;

async function colourAt(png: Awaited<ReturnType<typeof write>>) {
  const { image } = await decodePhoto(png.files[0]);
  return (x: number, y: number) => image.pixels.subarray(3 * (y * image.width + x)).subarray(0, 3);
}

const hex = (channels: Uint8Array) => `#${Buffer.from(channels).toString("hex")}`;

describe("figures", () => {
  // Each photo is shown 20 times its size, and the second starts at 2,016.
  it("puts a PNG's markers on their pixels, over the photos", async () => {
    const at = await colourAt(await write("x.png", await oneMatch(), { photos: PHOTOS }));
    expect([hex(at(200, 400)), hex(at(3016, 100))]).toEqual([defaultColour(2), defaultColour(2)]);
    expectClose(at(1500, 250), [190, 61, 90], 1);
    expect(hex(at(2008, 500))).toBe("#ffffff");
  });

  it("puts an SVG's markers in the same places", async () => {
    const text = textOf((await write("x.svg", await oneMatch(), { photos: PHOTOS })).files[0]);
    expect(text.match(/<use .*/g)).toEqual([
      '<use xlink:href="#marker-2" x="200" y="400"/>',
      '<use xlink:href="#marker-2" x="3016" y="100"/>',
    ]);
    expect(text.match(/data:image\/png/g)).toHaveLength(2);
  });

  it("draws the lines of a set of points", async () => {
    expect(hex((await colourAt(await write("x.png", await upright())))(500, 500))).toBe(
      defaultColour(1),
    );
    expect(textOf((await write("x.svg", await upright())).files[0])).toMatch(
      /<line x1="500" .* x2="500"/,
    );
  });

  it("gives a PNG a legend, and says if a name is beyond its font", async () => {
    const document = await oneMatch();
    const named = (name: string) =>
      write(
        "x.png",
        { ...document, structures: [{ ...document.structures[0], name }] },
        { photos: PHOTOS },
      );
    const [plain, latin, chinese] = await Promise.all(["Plane 2", "Façade", "建物"].map(named));
    const at = await colourAt(latin);
    // The marker, and the stem of the F.
    expect([hex(at(27, 1045)), hex(at(54, 1050))]).toEqual([defaultColour(2), MARKER_EDGE_COLOUR]);
    expect(latin.leftOut).not.toContain("structure names");
    expect(chinese.leftOut).toContain("structure names");
    expect(Buffer.from(chinese.files[0].bytes).equals(plain.files[0].bytes)).toBe(true);
  });

  it("keeps a name as text in the legend", async () => {
    const { files, leftOut } = await write("x.svg", curatedDocument());
    expect(textOf(files[0])).toContain(">=Façade &lt;b&gt;&quot;north&quot;, 建物 (20)</text>");
    expect(textOf(files[0])).not.toContain("<b>");
    expect(leftOut).toContain("photos");
    expect(leftOut).not.toContain("structure names");
  });
});
