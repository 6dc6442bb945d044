/** The manual's examples for other programs, as written. */
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { commandsOf, EXAMPLES, readersFolder } from "../support/manual.ts";
import { PYTHON } from "./programs.ts";

/** For each page: the command that makes the example's input, and what must hold after it. */
const PYTHON_PAGES = {
  "docs/library.md": ["true", "points.shape == (len(labels), 4) and matrices[0].shape == (3, 3)"],
  "docs/masks.md": ["pairfit fit a.jpg b.jpg --to mask -o mask.png", "labels.max() >= 3"],
  "docs/project-file.md": [
    "pairfit fit matches.csv -o pair.pairfit",
    "points.shape == (len(labels), 4) and np.linalg.det(H) != 0",
  ],
};

it.each(EXAMPLES.filter(({ language }) => language === "python"))(
  "the example of $page gets NumPy arrays",
  async ({ page, code }) => {
    const { run, shell } = await readersFolder();
    const [command, claim] = PYTHON_PAGES[page];
    await shell(command);
    const { stdout } = await run(PYTHON, "-c", `${code}\nprint(${claim})`);
    expect(stdout).toMatch(/True\n$/);
  },
);

it("the manual's commands take a pair into COLMAP", async () => {
  const { at, run, shell } = await readersFolder();
  for (const line of commandsOf("docs/formats.md").filter((it) => it.includes("colmap"))) {
    await shell(line);
  }
  const query = "sqlite3.connect('new.db').execute('SELECT rows FROM two_view_geometries')";
  const { stdout } = await run(PYTHON, "-c", `import sqlite3; print(${query}.fetchone()[0])`);
  const listed = readFileSync(at("photos/matches.txt"), "utf8").match(/^\d+ \d+$/gm)!.length;
  expect(listed).toBeGreaterThan(100);
  expect(Number(stdout)).toBe(listed);
});
