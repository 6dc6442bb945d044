import { readdirSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { decodePhoto } from "../../../../host/images/decode.ts";
import { encodeImage } from "../../../../host/images/encode.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";

const PAIRS = 200;

/** Memory is reported for the pairs up to each of these. */
const STAGES = [10, 50, 100, 150, PAIRS];

export async function batch({ data, scratch }: Setting) {
  const list = await writePairs(data, scratch);
  const output = join(scratch, "batch");
  await mkdir(output);
  const peaks = STAGES.map(() => 0);
  const { ms } = await runProbed([CLI, "batch", list, "-o", output], (megabytes) => {
    const done = readdirSync(output).filter((name) => name.endsWith(".pairfit")).length;
    const stage = STAGES.findIndex((last) => done < last);
    if (stage >= 0) peaks[stage] = Math.max(peaks[stage], megabytes);
  });
  return section(
    `A batch of ${PAIRS} pairs`,
    `Different 640 × 480 crops of \`graf\`, at ${fixed(ms / PAIRS, 0)} ms a pair on all cores. ` +
      "Target: memory is flat after the first 10.",
    ["Pairs", "Peak, MB", "Ratio to the first 10"],
    STAGES.map((last, stage) => [
      `${(STAGES[stage - 1] ?? 0) + 1} to ${last}`,
      fixed(peaks[stage], 0),
      fixed(peaks[stage] / peaks[0]),
    ]),
  );
}

/** No two photos are the same, so that no cache can help. Gives the path of their list. */
async function writePairs(data: string, scratch: string) {
  const lines = Array.from({ length: PAIRS }, (_, pair) => [1, 3].map((n) => `${pair}-${n}.jpg`));
  for (const [view, name] of ["img1.ppm", "img3.ppm"].entries()) {
    const file = { name, bytes: await readFile(join(data, "pairs/graf", name)) };
    for (const [pair, names] of lines.entries()) {
      const region = {
        left: 8 * (pair % 20),
        top: 8 * Math.floor(pair / 20),
        width: 640,
        height: 480,
      };
      const { image } = await decodePhoto(file, { region });
      await writeFile(join(scratch, names[view]), await encodeImage(image, "jpeg"));
    }
  }
  const list = join(scratch, "pairs.txt");
  await writeFile(list, lines.map((names) => `${names.join(" ")}\n`).join(""));
  return list;
}
