import { expect, it } from "vitest";
import { photoPair } from "../host/fixtures/samples.ts";
import { manualExample } from "../support/manual.ts";
import { CLI } from "../support/run-cli.ts";
import { workspace } from "./programs.ts";

it("the manual's example for Python gets NumPy arrays", () => {
  const folder = workspace(
    photoPair().map((bytes, view) => ({ name: `${"ab"[view]}.jpg`, bytes })),
  );
  const command = JSON.stringify([process.execPath, CLI]).slice(1, -1);
  const example = manualExample("library.md", "python")
    .replace('"pairfit"', command)
    .replace("print(", "(");
  const [rows, labels, matrices] = folder.python(
    example,
    "[points.shape, labels.shape, np.shape(matrices)]",
  );
  expect(rows).toEqual([labels[0], 4]);
  expect(matrices).toEqual([2, 3, 3]);
});
