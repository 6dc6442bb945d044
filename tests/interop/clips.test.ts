import { expect, it } from "vitest";
import { renderClipExport } from "../../host/storage/clips/export-clip.ts";
import { squareProject } from "../host/fixtures/clips.ts";
import { folderWith } from "../host/fixtures/files.ts";
import { workspace } from "./programs.ts";

it("SciPy reads a clip's tracks as Hopkins155 has them, with x normalised by K", async () => {
  const { folder: project, clip } = await squareProject(folderWith()());
  const input = { project, clip, format: "mat", name: "a_truth.mat" };
  const read = workspace(await renderClipExport(input, () => {})).python(
    "from scipy.io import loadmat",
    "m = loadmat('a_truth.mat')",
    "agrees = np.allclose(np.einsum('ij,jpf->ipf', m['K'], m['x']), m['y'])",
    "[m['x'].shape, m['y'][:, 0, 3], m['s'][:, 0], m['frames'][0, 0], agrees]",
  );
  expect(read).toEqual([[3, 7, 4], [12, 6, 1], [2, 2, 2, 2, 1, 1, 1], 4, true]);
});
