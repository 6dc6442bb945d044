import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The first block of code in a language on a page of the manual. */
export function manualExample(page: string, language: string) {
  const text = readFileSync(join(import.meta.dirname, "../../docs", page), "utf8");
  return text.split(`\`\`\`${language}\n`)[1].split("```")[0];
}
