type Cell = string | number;

export const fixed = (value: number | undefined, digits = 2) => value?.toFixed(digits) ?? "";

/** A heading, a sentence or two, and a table whose first column holds names. */
export function section(title: string, note: string, header: Cell[], rows: Cell[][]) {
  const rule = header.map((_, column) => (column === 0 ? "---" : "--:"));
  const lines = [header, rule, ...rows].map(
    (row) => `| ${header.map((_, column) => row[column] ?? "").join(" | ")} |`,
  );
  return `## ${title}\n\n${note}\n\n${lines.join("\n")}\n`;
}
