import { MODEL_NAMES } from "../../../../core/geometry/model-name.ts";
import { MODELS } from "../../../../core/geometry/models.ts";
import { fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { pointSet } from "../../../../core/points.ts";
import { Random } from "../../../../core/random.ts";
import { type Bench, scoreScene } from "../bench.ts";
import { section } from "../markdown.ts";
import { generatedScene } from "./generated.ts";

const DIMENSIONS = { homography: 4, fundamental: 4, line: 2, circle: 2, motion: 20 };

const anywhere = (random: Random) => random.between(0, 640);
const INPUTS = {
  ...Object.fromEntries(
    [30, 300, 3000].map((count) => [`${count} outliers`, { count: () => count, at: anywhere }]),
  ),
  "100 identical points": { count: () => 100, at: () => 7 },
  "100 exactly collinear points": { count: () => 100, at: (_, row, axis) => row * (axis + 1) },
  "Under a minimal sample": { count: (model) => MODELS[model].sampleSize - 1, at: anywhere },
};

function structureCount(model, { count, at }, seed: number) {
  const random = new Random(seed);
  const dimension = DIMENSIONS[model];
  const coordinates = Float64Array.from({ length: count(model) * dimension }, (_, i) =>
    at(random, Math.floor(i / dimension), i % dimension),
  );
  const { structures, doubt } = fitStructures(pointSet(coordinates, dimension), model, {
    ...DEFAULT_FIT_SETTINGS,
    seed,
  });
  const numbers = [...doubt, ...structures.flatMap((s) => [s.scale, ...s.parameters])];
  return numbers.every(Number.isFinite) ? structures.length : NaN;
}

const OBJECTS = {
  "A solid object": undefined,
  "A flat object": "flat-object",
  "A camera that only turned": "camera-turned",
};

export function degenerate(bench: Bench) {
  const counts = Object.entries(INPUTS).map(([name, input]) => [
    name,
    ...MODEL_NAMES.map((model) =>
      Math.max(...bench.seeds.map((seed) => structureCount(model, input, seed))),
    ),
  ]);
  const flags = Object.entries(OBJECTS).map(([name, degeneracy]) => {
    const flagged = bench.seeds.filter((seed) => {
      const scene = generatedScene("fundamental", { sizes: [200], degeneracy }, seed);
      return scoreScene(scene).results[0].structures[0]?.degeneracy;
    });
    return [name, `${flagged.length} of ${bench.runs}`];
  });
  return [
    section(
      "Degenerate input",
      "The most structures found in any run. NaN would mean a number that is not finite.",
      ["Input", ...MODEL_NAMES],
      counts,
    ),
    section(
      "Undetermined fundamental matrices",
      "200 matches among 30% outliers. Only the solid object determines F.",
      ["Scene", "Flagged"],
      flags,
    ),
  ].join("\n");
}
