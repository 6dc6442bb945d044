import { expect, onTestFinished, test, vi } from "vitest";
import { detectFeatures } from "../../../core/matching/detect.ts";
import { matchFeatures } from "../../../core/matching/match.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import { fitStructures } from "../../../core/hf/fit.ts";
import { growStructure } from "../../../core/hf/grow.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { ResidualKernel } from "../../../core/kernels/residual-kernel.ts";
import { MODELS } from "../../../core/geometry/models.ts";
import { Random } from "../../../core/random.ts";
import { generateMatches } from "../../generators/generate-matches.ts";
import { generateLines } from "../../../core/synthetic/generate-shapes.ts";

/** More than the V8 sandbox of Electron has room for. */
const TOO_MANY_MEMORIES = 130;

const random = new Random(1);
const size = { width: 64, height: 48 };
const pixels = new Uint8Array(size.width * size.height).map(() => random.below(256));
const planes = generateMatches({ model: "homography", sizes: [30, 20], noise: 0.3 });
const lines = generateLines({ count: 1, size: 20, outliers: 5 });
const settings = { ...DEFAULT_FIT_SETTINGS, hypotheses: 30 };

/** Every kernel, by every way into it. The scenes differ in size, so each finds another's leavings. */
async function work() {
  const features = await detectFeatures(
    { ...size, channels: 1, pixels },
    size,
    DEFAULT_MATCH_SETTINGS,
  );
  expect(features.count).toBeGreaterThan(1);
  const { points, labels } = planes;
  const selection = Int32Array.from(labels.keys()).filter((row) => labels[row] === 1);
  const [none, locked] = [new Int32Array(points.count), new Uint8Array(points.count)];
  return [
    matchFeatures(features, features, DEFAULT_MATCH_SETTINGS),
    fitStructures(points, "homography", settings),
    fitStructures(lines.points, "line", settings),
    fitStructures(lines.points, "line", { ...settings, method: "paper" }),
    growStructure({ points, model: "homography", labels: none, locked, selection }),
  ];
}

test("work that is repeated or cancelled makes no new WebAssembly memory, and its results stay the same", async () => {
  const first = await work();
  const { Instance } = WebAssembly;
  const made = vi.spyOn(WebAssembly, "Instance").mockImplementation(function (module, imports) {
    return new Instance(module, imports);
  });
  onTestFinished(() => made.mockRestore());
  for (let fit = 0; fit < 10; fit++) fitStructures(lines.points, "line", settings);
  const cancel = ({ fraction }: { fraction: number }) => {
    if (fraction > 0) throw new Error("cancelled");
  };
  for (let fit = 0; fit < TOO_MANY_MEMORIES; fit++) {
    expect(() => fitStructures(lines.points, "line", settings, { onProgress: cancel })).toThrow(
      "cancelled",
    );
  }
  expect(await work()).toEqual(first);
  expect(made).not.toHaveBeenCalled();

  // Kernels that are never given back empty the pool, and the spy sees it.
  for (let kept = 0; kept < TOO_MANY_MEMORIES && made.mock.calls.length === 0; kept++) {
    new ResidualKernel(MODELS.line, lines.points);
  }
  expect(made).toHaveBeenCalled();
});
