import { rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "./fixtures/files.ts";
import { table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

/** Making a link takes a privilege on Windows. */
const withLinks = test.skipIf(process.platform === "win32");

function rooted() {
  const at = folderWith({
    "root/b.csv": table(),
    "root/notes.doc": "",
    "root/.hidden.csv": "",
    "root/sub/c.csv": table(),
    "outside/secret.csv": table(),
  });
  return { at, api: testHost({ roots: [at("root")] }) };
}

const namesOf = (files) => files.map(({ name }) => name);

test("it lists folders and files that open, and leads no higher than a root", async () => {
  const { api } = rooted();
  const top = await api.call("browse", {});
  expect([top.entries, top.ancestors, top.roots].map(namesOf)).toEqual([
    ["sub", "b.csv"],
    [],
    ["root"],
  ]);
  const sub = await api.call("browse", { folder: top.entries[0].id });
  expect(sub.ancestors).toEqual([top.folder]);
  expect((await api.openPair(sub.entries[0])).title).toBe("c");
});

test("a path is no id, and a file chosen for reading is no target", async () => {
  const { at, api } = rooted();
  await expect(api.openPair({ id: at("root/b.csv").slice(-100) })).rejects.toThrow("not chosen");
  const file = (await api.call("browse", {})).entries[1];
  const { id, document, history } = await api.openPair(file);
  await expect(
    api.job("export", { pair: id, document, history, format: "csv", target: file.id }),
  ).rejects.toThrow("not chosen");
  await expect(api.call("discardDraft", { draft: file.id })).rejects.toThrow("not chosen");
});

test("a new file's name cannot lead out of its folder", async () => {
  const { api } = rooted();
  const folder = (await api.call("browse", {})).folder.id;
  for (const name of ["../x.csv", "..", "sub/x.csv", "sub\\x.csv", ".profile", ""]) {
    await expect(api.call("nameFile", { folder, name }), name).rejects.toThrow(
      "cannot be the name",
    );
  }
  expect((await api.call("nameFile", { folder, name: "b.csv" })).exists).toBe(true);
  expect((await api.call("nameFile", { folder, name: "= é 猫.csv" })).exists).toBe(false);
});

withLinks(
  "links that leave the roots are not listed, scanned, opened or written through",
  async () => {
    const { at, api } = rooted();
    symlinkSync(at("outside"), at("root/away"));
    symlinkSync(at("outside/secret.csv"), at("root/leak.csv"));
    symlinkSync(at("root/sub/c.csv"), at("root/near.csv"));
    const { folder, entries } = await api.call("browse", {});
    expect(namesOf(entries)).toEqual(["sub", "b.csv", "near.csv"]);
    const scanned = await api.call("listFolder", { folder: folder.id });
    expect(scanned.entries.map(({ title }) => title)).toEqual(["b", "near", "sub/c"]);
    await expect(api.call("nameFile", { folder: folder.id, name: "leak.csv" })).rejects.toThrow(
      "outside",
    );

    rmSync(at("root/b.csv"));
    symlinkSync(at("outside/secret.csv"), at("root/b.csv"));
    await expect(api.openPair(entries[1])).rejects.toThrow("outside");
  },
);
