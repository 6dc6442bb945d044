import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { writeAtomically } from "../../host/storage/files/atomic-write.ts";
import { serverClient } from "../support/api-client.ts";
import { startServer } from "../support/run-cli.ts";
import { folderWith } from "./fixtures/files.ts";
import { photoPair, table } from "./fixtures/samples.ts";
import { testHost } from "./fixtures/test-host.ts";

const noteIn = (path) => JSON.parse(readFileSync(path, "utf8")).note;
const saveNote = (api, pair, note, overwrite?) => api.save(pair, { note }, overwrite);
const draftsOf = async (api) => (await api.call("start", {})).drafts;

async function imported() {
  const at = folderWith({ "=é 猫.csv": table() });
  const api = testHost();
  return { at, api, pair: await api.openPaths(at("=é 猫.csv")) };
}

async function project() {
  const { at, api, pair } = await imported();
  mkdirSync(at("work"));
  await api.saveAs(pair, at("work/p.pairfit"));
  return { at, api, pair, path: at("work/p.pairfit") };
}

async function draftOfDroppedPhotos() {
  const api = testHost();
  const dropped = photoPair().map((bytes, view) => api.upload(`p${view + 1}.pgm`, bytes));
  const pair = await api.openPair(...(await Promise.all(dropped)));
  await saveNote(api, pair, "");
  const drafts = join(api.dataFolder, "drafts");
  return { api, pair, folder: join(drafts, readdirSync(drafts)[0]) };
}

describe("work that has no file", () => {
  test("leaves the imported file alone, and is there at the next start", async () => {
    const { at, api, pair } = await imported();
    expect(await saveNote(api, pair, "mine")).toMatchObject({ kind: "draft" });
    expect(readdirSync(at())).toEqual(["=é 猫.csv"]);
    expect(readFileSync(at("=é 猫.csv"), "utf8")).toBe(table());

    const next = testHost({ dataFolder: api.dataFolder });
    const [draft] = await draftsOf(next);
    const recovered = await next.openPair(draft);
    expect(recovered).toMatchObject({
      title: "=é 猫",
      document: { ...pair.document, note: "mine" },
    });
    await next.saveAs(recovered, at("p.pairfit"));
    expect(noteIn(at("p.pairfit"))).toBe("mine");
    expect(await draftsOf(next)).toEqual([]);
  });

  test("is offered when its file is opened again, and is told from a draft of the same name", async () => {
    const { at, api, pair } = await imported();
    expect(pair.earlierDraft).toBeUndefined();
    const { draft } = await saveNote(api, pair, "first");
    const again = await api.openPaths(at("=é 猫.csv"));
    expect(again.earlierDraft).toMatchObject({ id: draft, title: "=é 猫" });
    await saveNote(api, again, "second");
    expect((await api.openPair({ id: draft })).document.note).toBe("first");
  });

  test("becomes two drafts when two instances edit it, and comes back if one discards it", async () => {
    const { api, pair } = await imported();
    await saveNote(api, pair, "first");
    const other = testHost({ dataFolder: api.dataFolder });
    await saveNote(other, await other.openPair((await draftsOf(other))[0]), "theirs");
    await saveNote(api, pair, "mine");
    const drafts = await draftsOf(other);
    const notes = await Promise.all(
      drafts.map(async (draft) => (await other.openPair(draft)).document.note),
    );
    expect(notes.sort()).toEqual(["mine", "theirs"]);

    for (const { id } of drafts) await other.call("discardDraft", { draft: id });
    expect(await draftsOf(api)).toEqual([]);
    await saveNote(api, pair, "again");
    expect(await draftsOf(api)).toHaveLength(1);
  });

  test.each(["p.pairfit", "kept.pairfit"])(
    "can be saved as %s in its draft's own folder, with its photos",
    async (name) => {
      const { api, pair, folder } = await draftOfDroppedPhotos();
      const [draft] = await draftsOf(api);
      expect(await api.saveAs(pair, join(folder, name))).toMatchObject({ kind: "saved" });
      expect(await draftsOf(api)).toEqual([]);
      await api.call("discardDraft", { draft: draft.id });
      expect(await api.openPaths(join(folder, name))).toMatchObject({ photoProblems: [] });
    },
  );

  test("takes its folder with it when it goes, unless something was exported there", async () => {
    const { api, pair, folder } = await draftOfDroppedPhotos();
    await api.exportPair(pair, "csv", { path: join(folder, "p.csv") });
    await api.call("discardDraft", { draft: (await draftsOf(api))[0].id });
    expect(readdirSync(folder)).toEqual(["p.csv", "p1.pgm", "p2.pgm"]);

    rmSync(join(folder, "p.csv"));
    await saveNote(api, pair, "again");
    await api.saveAs(pair, folderWith()("p.pairfit"));
    expect(readdirSync(dirname(folder))).toEqual([]);
  });

  test("and the recent list are read from the first release's data folder", async () => {
    const at = folderWith({ "a.csv": "" });
    const api = testHost();
    writeFileSync(
      join(api.dataFolder, "recent.json"),
      JSON.stringify({ version: 1, paths: [at("a.csv"), at("gone")] }),
    );
    mkdirSync(join(api.dataFolder, "drafts/0b1c"), { recursive: true });
    writeFileSync(join(api.dataFolder, "drafts/0b1c/pen.pairfit"), "");
    expect(await api.call("start", {})).toMatchObject({
      recent: [{ name: "a.csv" }],
      drafts: [{ title: "pen" }],
    });
  });
});

test("two photos are one recent entry, which opens in their order while both exist", async () => {
  const [first, second] = photoPair();
  const at = folderWith({ "a.pgm": first, "b.pgm": second });
  const api = testHost();
  for (let times = 0; times < 2; times++) await api.openPaths(at("b.pgm"), at("a.pgm"));
  const { recent } = await api.call("start", {});
  expect(recent).toMatchObject([{ name: "b.pgm + a.pgm", place: at() }]);
  const { photos } = (await api.openPair(recent[0])).document;
  expect(photos).toMatchObject([{ name: "b.pgm" }, { name: "a.pgm" }]);
  rmSync(at("a.pgm"));
  expect((await api.call("start", {})).recent).toEqual([]);
});

describe("a project", () => {
  test("ends with the last of many saves, and with nothing else in its folder", async () => {
    const { at, api, pair, path } = await project();
    const states = await Promise.all([..."abcdefgh"].map((note) => saveNote(api, pair, note)));
    expect(new Set(states.map(({ kind }) => kind))).toEqual(new Set(["saved"]));
    expect(noteIn(path)).toBe("h");
    expect(readdirSync(at("work"))).toEqual(["p.pairfit"]);
    expect(await api.host.recentEntries()).toEqual([[path], [at("=é 猫.csv")]]);
  });

  test("is rid of what killed saves left beside it long ago, and of nothing newer", async () => {
    const { at, api, path } = await project();
    const [old, fresh] = ["0", "1"].map((digit) => `.pairfit-${digit.repeat(12)}.tmp`);
    for (const name of [old, fresh]) writeFileSync(at("work", name), "");
    for (const name of [old, "p.pairfit"]) utimesSync(at("work", name), 0, 0);
    await api.openPaths(path);
    expect(readdirSync(at("work")).sort()).toEqual([fresh, "p.pairfit"]);
  });

  test("that another window changed is overwritten only on request", async () => {
    const { api, pair, path } = await project();
    await saveNote(api, await api.openPaths(path), "theirs");
    for (const attempt of ["once", "twice"]) {
      expect(await saveNote(api, pair, attempt)).toMatchObject({ kind: "conflict" });
    }
    expect(noteIn(path)).toBe("theirs");
    expect((await api.openPair((await draftsOf(api))[0])).document.note).toBe("twice");

    expect(await saveNote(api, pair, "mine", true)).toMatchObject({
      kind: "saved",
      backup: expect.stringContaining("p.pairfit.bak"),
    });
    expect([path, `${path}.bak`].map(noteIn)).toEqual(["mine", "theirs"]);
    expect(await draftsOf(api)).toEqual([]);
  });

  test("that Save as replaces is copied first, unless it is the open one", async () => {
    const { at, api, pair, path } = await project();
    await saveNote(api, pair, "first");
    await api.saveAs(pair, path);
    expect(readdirSync(at("work"))).toEqual(["p.pairfit"]);

    await saveNote(api, pair, "curated");
    await api.saveAs(await api.openPaths(at("=é 猫.csv")), path);
    expect([path, `${path}.bak`].map(noteIn)).toEqual(["", "curated"]);
  });

  test("that was renamed is not created again unasked, and the edits wait in a draft", async () => {
    const { at, api, pair, path } = await project();
    renameSync(path, at("work/q.pairfit"));
    expect(await saveNote(api, pair, "later")).toMatchObject({
      kind: "moved",
      message: expect.stringMatching(/p\.pairfit was renamed.*kept as a draft/),
    });
    expect(readdirSync(at("work"))).toEqual(["q.pairfit"]);
    expect((await api.openPair((await draftsOf(api))[0])).document.note).toBe("later");

    expect(await saveNote(api, pair, "again", true)).toMatchObject({ kind: "saved" });
    expect(noteIn(path)).toBe("again");
  });

  test("that two servers save at once takes one save, and the other gets the conflict", async () => {
    const { at, path } = await project();
    const clients = await Promise.all(
      ["a", "b"].map(async (home) => {
        const server = await startServer([path], at(), at(home));
        onTestFinished(() => server.stop());
        const api = serverClient(server.url);
        return { api, file: (await api.call("start", {})).files[0] };
      }),
    );
    for (let round = 0; round < 25; round++) {
      const pairs = await Promise.all(clients.map(({ api, file }) => api.openPair(file)));
      const states = await Promise.all(
        clients.map(({ api }, index) => saveNote(api, pairs[index], `${round} ${index}`)),
      );
      const kinds = states.map(({ kind }) => kind);
      expect(kinds.toSorted()).toEqual(["conflict", "saved"]);
      expect(noteIn(path)).toBe(`${round} ${kinds.indexOf("saved")}`);
    }
    expect(readdirSync(at("work"))).toEqual(["p.pairfit"]);
  });

  test("is not held up by a save that stalls past its check, which then fails", async () => {
    const { api, pair, path } = await project();
    const before = readFileSync(path, "utf8");
    const guard = async () => {
      if (readFileSync(path, "utf8") !== before) throw new Error("changed");
      expect(await saveNote(api, pair, "winner")).toMatchObject({ kind: "saved" });
    };
    await expect(writeAtomically(path, "loser", { guard })).rejects.toThrow("changed");
    expect(noteIn(path)).toBe("winner");
  });

  test("whose folder has gone says so until it is back", async () => {
    const { at, api, pair, path } = await project();
    renameSync(at("work"), at("away"));
    expect(await saveNote(api, pair, "a")).toEqual({
      kind: "failed",
      draft: expect.any(String),
      message: expect.stringMatching(
        /p\.pairfit could not be written.*another place.*kept as a draft/,
      ),
    });
    renameSync(at("away"), at("work"));
    expect(await saveNote(api, pair, "b")).toMatchObject({ kind: "saved" });
    expect(noteIn(path)).toBe("b");
  });

  test("gets its extension, and then replaces no file that the user did not name", async () => {
    const { at, api, pair, path } = await project();
    copyFileSync(path, at("taken.pairfit"));
    expect(await api.saveAs(pair, at("taken"))).toMatchObject({ kind: "failed" });
    rmSync(at("taken.pairfit"));
    expect(await api.saveAs(pair, at("taken"))).toMatchObject({ file: { name: "taken.pairfit" } });
  });

  test("is not replaced by a document that would not open", async () => {
    const { api, pair, path } = await project();
    const before = readFileSync(path);
    const document = { ...pair.document, labels: new Int32Array(3) };
    await expect(api.save({ ...pair, document })).rejects.toThrow("one entry for each row");
    expect(readFileSync(path)).toEqual(before);
  });

  // A limit on the size of files makes a write stop half way, just as a full disk does.
  test.skipIf(process.platform === "win32")(
    "stays whole when the disk takes only part of a save",
    async () => {
      const { at, path } = await project();
      const limited = ["sh", "-c", 'trap "" XFSZ; ulimit -f 128; exec "$@"', "sh"];
      const server = await startServer([path], at(), at("home"), limited);
      onTestFinished(() => server.stop());
      const api = serverClient(server.url);
      const pair = await api.openPair((await api.call("start", {})).files[0]);

      expect(await saveNote(api, pair, "small")).toMatchObject({ kind: "saved" });
      const state = await saveNote(api, pair, "large".repeat(100_000));
      expect(state).toEqual({
        kind: "failed",
        message: expect.stringMatching(/Choose another place\.$/),
      });
      expect(noteIn(path)).toBe("small");
      expect(readdirSync(at("work"))).toEqual(["p.pairfit"]);
    },
  );
});
