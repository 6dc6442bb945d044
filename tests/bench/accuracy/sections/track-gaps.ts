import { Random } from "../../../../core/random.ts";
import { GAPS, generateClip, withGaps } from "../../../generators/generate-tracks.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { meanAndMedian } from "./hopkins.ts";

export async function trackGaps(bench: Bench) {
  // A third on which no constant for gaps was chosen.
  const hopkins = (await bench.scenes("motion", "hopkins")).filter((_, index) => index % 3 === 1);
  const patterns = { "no gaps": () => [], ...GAPS };
  const hidden = Object.entries(patterns).map(([name, seenFrames]) => ({
    name: `Every third of Hopkins155, with ${name}`,
    scenes: hopkins.map((scene, index) => {
      const random = new Random(index);
      const points = withGaps(scene.points, () => seenFrames(scene.points.dimension / 2, random));
      return { ...scene, points };
    }),
  }));
  const clips = (name: string, movers: number[]) => ({
    name,
    scenes: Array.from({ length: 20 }, (_, seed) => ({
      name,
      model: "motion" as const,
      ...generateClip({ movers, frames: 20 * movers.length, seed }),
    })),
  });
  const groups = [
    ...hidden,
    clips("A mover hides the background", [50]),
    clips("Two movers in turn", [50, 50]),
  ];
  const rows = groups.map(({ name, scenes }) => {
    const scores = scenes.map((scene) => bench.score(scene));
    const errors = scores.map(({ errorPercent }) => errorPercent);
    const rightShare = mean(scores.map(({ rightCounts }) => rightCounts / bench.runs));
    return [
      name,
      scenes.length,
      meanAndMedian(errors),
      fixed(Math.max(...errors)),
      `${fixed(100 * rightShare, 0)}%`,
    ];
  });
  return section(
    "Tracks with gaps",
    "Mean, and median in brackets. The count is not given.",
    ["Sequences", "Number", "Error", "Worst", "Right count"],
    rows,
  );
}
