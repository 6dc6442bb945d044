import { expect, it } from "vitest";
import { fit, InputError } from "../../core/index.ts";

const onALine = Array.from({ length: 30 }, (_, x) => [x, 2]);

it("fits plain rows and returns plain JSON with the released fields", () => {
  const report = fit([...onALine, [3, 20], onALine[0]], { seed: 3, count: undefined });
  expect(JSON.parse(JSON.stringify(report))).toMatchObject({
    model: "line",
    points: [...onALine, [3, 20], onALine[0]],
    labels: [...onALine.map(() => 1), 0, 1],
    doubt: expect.any(Array),
    structures: [
      {
        label: 1,
        size: 31,
        scale: expect.any(Number),
        parameters: [0, 1, -2].map((value) => expect.closeTo(value, 6)),
      },
    ],
    settings: { method: "hf", seed: 3, count: null, detail: 0 },
    timing: { matchMs: 0, fitMs: expect.any(Number) },
  });
});

it.each([
  [[[1, 2, 3]], {}, "Expected rows of 2, 4, 6, … numbers, got 3."],
  [[[1, 2], [3]], {}, "Row 2 does not have 2 numbers"],
  [
    [
      [1, 2],
      [3, NaN],
    ],
    {},
    "Row 2 holds NaN",
  ],
  [onALine, { model: "homography" }, "Try line or circle."],
  [onALine, { model: "plane" }, "must be one of homography"],
  [onALine, { count: 0 }, "count must be a whole number from 1 up, not 0."],
  [onALine, { detail: 2 }, "detail must be a number from -1 to 1, not 2."],
  [Array(200_001).fill([0, 0]), {}, "the limit is 200,000"],
])("refuses bad input %#", (rows, options, message) => {
  expect(() => fit(rows, options)).toThrow(InputError);
  expect(() => fit(rows, options)).toThrow(message);
});
