import type { Command } from "commander";
import type { AuditFinding } from "../../../core/project/audit.ts";
import { hasLabels } from "../../../core/project/document.ts";
import type { ReadOptions } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import { print, printJson, warn } from "../terminal.ts";
import { modelOption, readOptions, readOptionsFrom } from "../options.ts";
import { masksFrom, masksOption } from "../output-options.ts";

interface Flags extends ReadOptions {
  readonly json?: boolean;
  readonly masks?: string[];
}

const HEADINGS: Record<AuditFinding["kind"], string> = {
  "against-mask": "Inliers that contradict the masks",
  "conflicting-repeat": "Repeats with conflicting labels",
  "far-inlier": "Inliers far from their model",
  "fitting-outlier": "Outliers that fit a model",
};

export function addAuditCommand(program: Command): void {
  const command = program
    .command("audit")
    .description("list the labels of a file that are probably wrong; nothing is changed")
    .argument("<file>", "a file of labelled matches or points")
    .addOption(modelOption())
    .addOption(masksOption("also check the labels against these masks"))
    .option("--json", "print the findings as JSON, with rows counted from 0")
    .action(audit);
  for (const option of readOptions()) command.addOption(option);
}

async function audit(path: string, flags: Flags, command: Command): Promise<void> {
  const sources = masksFrom(command, flags);
  const { sourceAt } = await import("../../storage/files/disk.ts");
  const { loadOnePair } = await import("../../storage/load-pair.ts");
  const { runHere } = await import("../../workers/tasks.ts");
  const { auditLabels } = await import("../../../core/project/audit.ts");
  const { withBackground } = await import("../../../core/motion/background.ts");
  const file = sourceAt(path);
  let { document, warnings } = await loadOnePair(
    runHere,
    { data: file, photos: [] },
    { options: readOptionsFrom(flags), needsPhotos: sources.length > 0 },
  );
  if (!hasLabels(document)) {
    throw new InputError(`${file.name} holds no labels to audit. To label it, use pairfit fit.`);
  }
  warnings.forEach(warn);
  if (sources.length > 0) {
    const input = { document, sources: sources.map(sourceAt), relabels: false };
    ({ document, warnings } = await runHere("loadMasks", input));
    warnings.forEach(warn);
  }
  const { model, points } = document;
  const findings = auditLabels(withBackground(document));
  if (flags.json) return printJson({ model, findings });

  const total = findings.length === 1 ? "1 finding" : `${findings.length} findings`;
  print(`${file.name}: ${total} in ${points.count} rows, judged by the ${model} model.`);
  for (const [kind, heading] of Object.entries(HEADINGS)) {
    const lines = findings.filter((finding) => finding.kind === kind).map(describe);
    if (lines.length > 0) print(`\n${heading} (rows count from 1):\n${lines.join("\n")}`);
  }
}

function describe({ rows, message, suggested }: AuditFinding): string {
  const place = `${rows.length === 1 ? "row" : "rows"} ${rows.map((row) => row + 1).join(", ")}`;
  return `  ${place}: ${message}${suggested === null ? "" : ` Suggested label: ${suggested}.`}`;
}
