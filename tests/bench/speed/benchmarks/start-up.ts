import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, timed, type Setting } from "../measure.ts";

const SCENES = ["ladysymon.mat", "johnsona.txt"];

export async function startUp({ data, scratch, runs }: Setting) {
  const node = (...args: string[]) => execFileSync(process.execPath, args, { stdio: "pipe" });
  const empty = await timed(2 * runs, () => node("-e", "0"));
  const rows = [["`node -e 0`", fixed(empty.ms, 0)]];
  for (const scene of SCENES) {
    const table = join(scratch, `${scene.split(".")[0]}.csv`);
    node(CLI, "convert", join(data, "adelaide/homography", scene), table);
    const { ms } = await timed(2 * runs, () => node(CLI, "fit", table, "--json"));
    const { stdout, peakMb } = await runProbed([CLI, "fit", table, "--json"]);
    const name = `\`pairfit fit\`, ${JSON.parse(stdout).labels.length} matches`;
    rows.push([name, fixed(ms, 0), fixed(ms / empty.ms), fixed(peakMb, 0)]);
  }
  return section(
    "A table of matches, whole process",
    "From the start of the process to its end. Target: a ratio of at most 8.",
    ["Command", "Time, ms", "Ratio", "Peak, MB"],
    rows,
  );
}
