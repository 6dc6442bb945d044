import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { median } from "../../../../core/order-statistics.ts";
import { CLI } from "../../../support/run-cli.ts";
import { fixed, section } from "../../accuracy/markdown.ts";
import { runProbed, type Setting } from "../measure.ts";

const SCENE = "real/video/bus-10-12";

export async function paperMethod({ data, scratch, runs }: Setting) {
  const names = (await readdir(join(data, SCENE))).filter((name) => name.startsWith("view"));
  const table = join(scratch, "paper-method.csv");
  await runProbed([CLI, "match", ...names.map((name) => join(data, SCENE, name)), "-o", table]);
  const rows = [];
  for (const method of ["paper", "hf"]) {
    const measured = [];
    for (let run = 0; run < runs; run++) {
      const args = [CLI, "fit", table, "--model", "fundamental", "--method", method, "--json"];
      const { stdout, ms, peakMb } = await runProbed(args);
      const { labels, timing } = JSON.parse(stdout);
      measured.push([labels.length, timing.fitMs, ms, peakMb]);
    }
    const medians = measured[0].map((_, at) => fixed(median(measured.map((run) => run[at])), 0));
    rows.push([`\`--method ${method}\``, ...medians]);
  }
  return section(
    "One cold fit by each method",
    `\`pairfit fit\` on a table of the matches of \`${SCENE}\`. Target: 940 ms for the paper's fit.`,
    ["Method", "Matches", "Fit, ms", "Process, ms", "Peak, MB"],
    rows,
  );
}
