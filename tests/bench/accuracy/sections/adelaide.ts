import { readFile } from "node:fs/promises";
import Papa from "papaparse";
import { type Bench, mean, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { ERROR, scoreFits } from "../real-sets.ts";
import { isInPaper, SCENE_ERRORS, TABLE_NAMES } from "../published.ts";

/** The rows of `peers.csv`, which is optional: method, model, scene, error_percent. */
async function readPeers(bench: Bench) {
  const text = await readFile(bench.path("adelaide", "peers.csv"), "utf8").catch(() => "");
  return Papa.parse<Record<string, string>>(text, { header: true, skipEmptyLines: true }).data;
}

export async function adelaide(bench: Bench) {
  const peers = await readPeers(bench);
  const methods = [...new Set(peers.map(({ method }) => method))];
  const peerError = (method, { model, name }) => {
    const row = peers.find((p) => p.method === method && p.model === model && p.scene === name);
    return row && Number(row.error_percent);
  };

  const tables: string[] = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = await bench.adelaide(model);
    const rows = scenes.map((scene) => {
      const { errorPercent, found, expected } = bench.score(scene);
      const others = [...methods.map((m) => peerError(m, scene)), SCENE_ERRORS[model][scene.name]];
      return [
        scene.name,
        `${found} of ${expected}`,
        ...[errorPercent, ...others].map((e) => fixed(e)),
      ];
    });
    const peerMeans = methods.map((method) => {
      const errors = scenes.map((scene) => peerError(method, scene));
      return errors.every((error) => error !== undefined) ? fixed(mean(errors)) : "";
    });
    const shaken = await scoreFits(await bench.shaken(scenes), model, ERROR);
    tables.push(
      section(
        `AdelaideRMF: ${SCENE_KINDS[model].toLowerCase()}`,
        "The count is not given. The paper tuned HF for each scene; the others use one setting. " +
          `All get the tables as published; on their shakes Pairfit has ${shaken.mean} (${shaken.worst}).`,
        ["Scene", "Structures", "Pairfit", ...methods, "HF paper"],
        [...rows, ["**Mean**", "", `**${fixed(bench.meanError(scenes))}**`, ...peerMeans]],
      ),
    );
  }
  return tables.join("\n");
}

export async function paperTables(bench: Bench) {
  const rows = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = (await bench.adelaide(model)).filter(isInPaper);
    const published = mean(scenes.map(({ name }) => SCENE_ERRORS[model][name]));
    rows.push([
      TABLE_NAMES[model],
      scenes.length,
      fixed(bench.meanError(scenes)),
      fixed(published),
    ]);
  }
  return section(
    "The scenes of the paper's Tables 2 and 3",
    "The default method with default settings, against HF tuned for each scene.",
    ["Table", "Scenes", "Pairfit", "HF paper"],
    rows,
  );
}
