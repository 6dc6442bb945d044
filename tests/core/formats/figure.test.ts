import { describe, expect, it } from "vitest";
import { blankDocument } from "../../../core/project/document.ts";
import { defaultColour, MARKER_EDGE_COLOUR } from "../../../core/project/palette.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { GRAPHICS } from "../../../host/storage/render-export.ts";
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

  it("gives a PNG a legend, and says if no font has a letter", async () => {
    const document = await oneMatch();
    const named = (name: string) =>
      write("x.png", { ...document, structures: [{ ...document.structures[0], name }] });
    const known = await named("Façade Стена");
    const at = await colourAt(known);
    // The marker, and the stem of the F.
    expect([hex(at(27, 1045)), hex(at(58, 1050))]).toEqual([defaultColour(2), MARKER_EDGE_COLOUR]);
    expect(known.leftOut.join()).not.toContain("font");
    expect((await named("Wall \u{10fffd}")).leftOut.join()).toContain("no installed font");
  });

  it("joins Arabic letters, and sets them from right to left", async () => {
    const [one, three, word, first] = await GRAPHICS.letter(["ب", "ببب", "אב", "ב"], 100);
    expect([one, three, word].every(({ isWhole }) => isWhole)).toBe(true);
    expect(three.width).toBeLessThan(2.5 * one.width);
    expect(word.path.startsWith(first.path)).toBe(true);
  });

  it("draws a crowd as dots", async () => {
    const rows = Array.from({ length: 10_001 }, (_, i) => [i % 100, i / 205, 49.5, 4.5]);
    const document = blankDocument(pointsFromRows(rows, 4), "homography");
    const text = textOf((await write("x.svg", document, { photos: PHOTOS })).files[0]);
    expect(text).not.toContain("<use");
    expect(text.match(/M3016,100h0/g)).toHaveLength(10_001);
  });

  it("keeps a name as text in the legend", async () => {
    const { files, leftOut } = await write("x.svg", curatedDocument());
    expect(textOf(files[0])).toContain(">=Façade &lt;b&gt;&quot;north&quot;, 建物 (20)</text>");
    expect(textOf(files[0])).not.toContain("<b>");
    expect(leftOut).toContain("photos");
    expect(leftOut).not.toContain("structure names");
  });
});
