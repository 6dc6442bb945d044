/** Steps that are taken both in the real Electron and in Chromium with the stand-in. */
import type { Page } from "@playwright/test";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pointsToRows } from "../../core/points.ts";
import { generateLines } from "../../core/synthetic/generate-shapes.ts";

/** Writes a table of points on three lines, and gives its path. */
export function writeLines(folder: string) {
  const { points } = generateLines({ count: 3, noise: 0.3, outliers: 50 });
  const path = join(folder, "lines.csv");
  writeFileSync(path, ["x,y", ...pointsToRows(points)].join("\n"));
  return path;
}

export function structuresIn(page: Page) {
  const entries = page.getByRole("list", { name: "Structures" }).getByRole("listitem");
  return entries.filter({ hasNotText: /Outliers|Off-plane/ });
}

export async function markAllAsOutliers(page: Page, clickMenu: (id: string) => Promise<unknown>) {
  await clickMenu("select-all");
  await clickMenu("mark-outliers");
  await structuresIn(page).first().waitFor({ state: "detached" });
}
