import { expect, test } from "vitest";
import { runCli } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, SHIFTS, table } from "./fixtures/samples.ts";

test("--find-more adds rows to a file's, and numbers the planes by their new sizes", async () => {
  const [first, second] = photoPair();
  // The right half starts with more matches, and has less room: most of it is ignored.
  const grid = (count: number, left: number, [dx, dy]: number[]) =>
    Array.from({ length: count }, (_, i) => {
      const [x, y] = [left + ((i * 17) % 50), 30 + ((i * i * 7) % 100)];
      return [x, y, x + dx + 0.1 * Math.sin(i), y + dy + 0.1 * Math.cos(3 * i), 0];
    });
  const given = [...grid(20, 30, SHIFTS[0]), ...grid(25, 125, SHIFTS[1])];
  const mask = `P2 12 8 255 ${"0 0 0 0 0 0 0 0 0 255 255 255\n".repeat(8)}`;
  const at = folderWith({
    "a.pgm": first,
    "b.pgm": second,
    "m.pgm": mask,
    "rows.csv": table(given),
  });

  const flags = ["fit", "rows.csv", "--find-more", "--json"];
  const { stdout } = await runCli(
    [...flags, "--photos", "a.pgm", "b.pgm", "--ignore", "m.pgm"],
    at(),
  );
  const { points, labels, doubt, structures, foundMore } = JSON.parse(stdout);
  expect(foundMore).toBeGreaterThan(100);
  expect([labels.length, doubt.length]).toEqual([45 + foundMore, 45 + foundMore]);
  expect(points.slice(0, 45)).toEqual(given.map((row) => row.slice(0, 4)));
  const shifts = points.map(([x1, y1, x2, y2]) => [x2 - x1, y2 - y1]);
  expect(labels).toEqual(shifts.map(([dx]) => (dx < 0 ? 1 : 2)));
  expect(structures.map(({ label, size }) => [label, size])).toEqual(
    [1, 2].map((one) => [one, labels.filter((label) => label === one).length]),
  );

  expect(await runCli(flags, at())).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--find-more needs matches and both their photos"),
  });
});
