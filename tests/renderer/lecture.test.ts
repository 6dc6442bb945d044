import { expect, test } from "vitest";
import { pointsToRows } from "../../core/points.ts";
import { COLOURS } from "../../core/project/palette.ts";
import { generateLines } from "../../core/synthetic/generate-shapes.ts";
import { shapeDemo } from "../../core/synthetic/shape-demo.ts";
import { Palette } from "../../renderer/explain/identity.ts";

const labelsOf = (text) => Int32Array.from(text.replaceAll(" ", ""), Number);

test("a fit's structures take the editor's labels and colours, and others take unused ones", () => {
  const palette = new Palette("line", [
    { label: 2, name: "Kerb", colour: "#123456" },
    { label: 5, name: "Line 5", colour: COLOURS[0] },
  ]);
  const editor = labelsOf("22222 55555 00000");
  // One is split, and one only grazes a structure of the editor's.
  const first = palette.numberedLike(labelsOf("11144 00003 33330"), editor);
  expect(first).toEqual(labelsOf("22266 00007 77770"));
  expect(palette.numberedLike(labelsOf("33333 22222 01111"), editor, first)).toEqual(
    labelsOf("22222 55555 07777"),
  );
  expect([2, 5, 6, 7].map((label) => palette.colourOf(label))).toEqual([
    "#123456",
    ...COLOURS.slice(0, 3),
  ]);
});

test("a demo's noise and outliers change nothing else", () => {
  const draw = (noise, outliers) => {
    const { points, labels } = shapeDemo({ model: "line", count: 3 }, { noise, outliers });
    const rows = pointsToRows(points);
    return {
      on: rows.filter((_, row) => labels[row] > 0),
      off: rows.filter((_, row) => labels[row] === 0),
    };
  };
  expect(shapeDemo({ model: "line", count: 3 }).points).toEqual(generateLines({ count: 3 }).points);
  const [few, many, noisy, exact] = [draw(1, 50), draw(1, 900), draw(2, 50), draw(0, 0)];
  expect([few, many, exact].map(({ off }) => off.length)).toEqual([50, 900, 0]);
  expect(many.on).toEqual(few.on);
  expect(many.off.slice(0, 50)).toEqual(few.off);
  const offset = ({ on }) => on[7][0] - exact.on[7][0];
  expect(offset(noisy) / offset(few)).toBeCloseTo(2);
});
