import assert from "node:assert/strict";
import { mkdtemp, readdir, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { changeBetween } from "../../../core/project/change.ts";
import { FRESH_HISTORY, record, reverted, undo } from "../../../core/project/history.ts";
import { Random } from "../../../core/random.ts";
import { serverClient } from "../../support/api-client.ts";
import { startServer } from "../../support/run-cli.ts";
import { matchRows, table } from "../fixtures/samples.ts";
import { KilledClip } from "./killed-clip.ts";

/** Edit n raises the label of one more row, so that a lost or repeated edit would show. */
function edited(document, edit) {
  const { count } = document.points;
  const labels = document.labels.map((_, row) => Math.floor((edit + row) / count) % 3);
  return { ...document, note: String(edit), labels };
}

/**
 * Kills `pairfit serve` at random moments while it saves a stream of edits to a project, a
 * draft and a clip. The next process must open each, whole, with every edit that was acknowledged and
 * with the steps that undo them.
 */
export async function killWhileSaving(moments: number, seed: number) {
  const random = new Random(seed);
  const folder = await mkdtemp(join(tmpdir(), "pairfit-kill-"));
  await writeFile(join(folder, "matches.csv"), table(matchRows(500, 200)));
  const works = [
    { acknowledged: 0, sent: 0 },
    { acknowledged: 0, sent: 0 },
  ];
  const clip = await KilledClip.create(join(folder, "clip"));
  const leftovers = new Set<string>();
  try {
    for (let moment = 0; moment <= moments; moment++) {
      const server = await startServer([], folder, join(folder, ".home"));
      try {
        const api = serverClient(server.url);
        const pairs = await (moment === 0 ? begin(api) : reopen(api, works));
        await clip.reopen(api);
        if (moment === moments) break;
        // The kill comes within the time of one more round of saves, however slow the machine is.
        const start = performance.now();
        const saves = [
          ...pairs.map((pair, index) => () => saveEdit(api, pair, works[index])),
          () => clip.saveEdit(api),
        ];
        await Promise.all(saves.map((save) => save()));
        const wait = random.between(0, performance.now() - start);
        let isKilled = false;
        const editing = saves.map((save) =>
          keepEditing(save).catch((error) => assert(isKilled, error)),
        );
        await Promise.race([sleep(wait), ...editing]);
        isKilled = true;
        await server.stop("SIGKILL");
        await Promise.all(editing);
        const left = await readdir(folder, { recursive: true });
        for (const name of left) if (name.endsWith(".tmp")) leftovers.add(name);
      } finally {
        await server.stop("SIGKILL");
      }
    }
    return {
      acknowledged: works[0].acknowledged + works[1].acknowledged + clip.acknowledged,
      killedMidWrite: leftovers.size,
    };
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

async function begin(api) {
  const { folder, entries } = await api.call("browse", {});
  const matches = entries.find(({ kind }) => kind === "data");
  const [project, draft] = [await api.openPair(matches), await api.openPair(matches)];
  const { file } = await api.call("nameFile", { folder: folder.id, name: "work.pairfit" });
  const whole = ({ id, document }) => ({ pair: id, document: edited(document, 0), revision: 0 });
  await api.call("saveAs", { ...whole(project), history: FRESH_HISTORY, target: file.id });
  await api.call("save", { ...whole(draft), history: FRESH_HISTORY });
  return [project, draft];
}

async function reopen(api, works) {
  const { drafts } = await api.call("start", {});
  assert.equal(drafts.length, 1);
  const project = (await api.call("browse", {})).entries.find(({ kind }) => kind === "project");
  const pairs = [await api.openPair(project), await api.openPair(drafts[0])];
  for (const [index, pair] of pairs.entries()) {
    const { document } = pair;
    const work = works[index];
    const edit = Number(document.note);
    assert(
      edit >= work.acknowledged && edit <= work.sent,
      `Edit ${edit} of ${JSON.stringify(work)}`,
    );
    assert.deepEqual(document.labels, edited(document, edit).labels);
    assert.deepEqual(undo(pair).document.labels, edited(document, edit - 1).labels);
    assert.deepEqual(
      reverted(pair).labels,
      pair.document.labels.map(() => 0),
    );
    work.acknowledged = work.sent = edit;
  }
  return pairs;
}

/** As the window sends it: the move, and now and then the whole. */
async function saveEdit(api, pair, work) {
  const [from, to] = [work.sent, ++work.sent].map((edit) => edited(pair.document, edit));
  const { id, revision = 0 } = pair;
  const moves = [{ kind: "edit", description: "Relabel", change: changeBetween(from, to) }];
  pair.revision = revision + 1;
  pair.history = record({ document: from, history: pair.history }, moves[0], to).history;
  const state = await (work.sent % 5 === 0
    ? api.call("save", { pair: id, document: to, history: pair.history, revision: pair.revision })
    : api.call("edit", { pair: id, revision, moves }));
  assert.match(state.kind, /^(saved|draft)$/);
  work.acknowledged = work.sent;
}

async function keepEditing(save) {
  for (;;) await save();
}
