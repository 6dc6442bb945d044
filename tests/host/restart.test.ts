/** A second host on the same data folder stands for the server after a restart. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const restarted = ({ dataFolder }) => testHost({ dataFolder });
const saveNote = (api, pair, note) => api.save(pair, { note });

test("dropped photos that were never saved are shown, saved and exported after a restart", async () => {
  const first = testHost();
  const dropped = photoPair().map((bytes, view) => first.upload(`p${view + 1}.pgm`, bytes));
  const pair = await first.openPair(...(await Promise.all(dropped)));

  const api = restarted(first);
  expect((await api.send(`/api/photos/${pair.document.photos[1]!.sha256}`)).status).toBe(200);
  expect(await saveNote(api, pair, "a")).toMatchObject({ kind: "draft" });
  const { names } = await api.exportPair(pair, "pairfit", { options: { withPhotos: true } });
  expect(names).toEqual(["p.pairfit", "p1.pgm", "p2.pgm"]);

  const third = restarted(api);
  await saveNote(third, pair, "b");
  expect((await third.call("start", {})).drafts).toHaveLength(1);
  await third.call("close", { pair: pair.id });
  expect(readdirSync(join(third.dataFolder, "open/pairs"))).toEqual([]);
  await expect(saveNote(restarted(third), pair, "c")).rejects.toThrow("no longer open");
});

test("a project is saved to after a restart, unless it was changed meanwhile", async () => {
  const at = folderWith({ "a.csv": table() });
  const first = testHost();
  const pair = await first.openPaths(at("a.csv"));
  await first.saveAs(pair, at("a.pairfit"));
  expect(await saveNote(restarted(first), pair, "mine")).toMatchObject({ kind: "saved" });

  const theirs = readFileSync(at("a.pairfit"), "utf8").replace('"mine"', '"theirs"');
  writeFileSync(at("a.pairfit"), theirs);
  expect(await saveNote(restarted(first), pair, "later")).toMatchObject({ kind: "conflict" });
  expect(readFileSync(at("a.pairfit"), "utf8")).toBe(theirs);
});
