import { expect, it } from "vitest";
import { chooseModel } from "../../../core/formats/choose-model.ts";
import { generateMatches } from "../../generators/generate-matches.ts";

const chosen = (model, seed, degeneracy?) => {
  const options = { model, seed, degeneracy, sizes: [60, 45, 30], noise: 0.3, outlierShare: 0.15 };
  const { points, labels } = generateMatches(options);
  return chooseModel(points, labels).model;
};

// A fit without labels takes each of these scenes' planes for several objects.
it.each([0, 3, 5, 17])("the labelled planes of still scene %d open as planes", (seed) => {
  expect(chosen("homography", seed)).toBe("homography");
});

it("labelled flat things that moved apart open as objects", () => {
  expect(chosen("fundamental", 0, "flat-object")).toBe("fundamental");
});
