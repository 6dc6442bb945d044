import assert from "node:assert/strict";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { existsSync } from "node:fs";
import { pixelsOf, runsOf } from "../../../core/geometry/label-runs.ts";
import { indicesIn, maskOf, squareProject } from "../fixtures/clips.ts";

/** Edit n gives the corner of two frames a label that tells n, so that half an edit would show. */
const labelOf = (edit: number) => (edit === 0 ? 0 : 10 + (edit % 200));

export class KilledClip {
  acknowledged = 0;
  private sent = 0;
  private clip = "";

  private constructor(private readonly folder: string) {}

  static async create(folder: string) {
    await squareProject(folder);
    return new KilledClip(folder);
  }

  async reopen(api) {
    const file = (await api.call("browse", {})).entries.find(({ name }) => name === "clip");
    const { id: clip, news } = await api.job("openClip", { file: file.id });
    const edit = Number(news.past.at(-1)?.description ?? 0);
    assert(edit >= this.acknowledged && edit <= this.sent, `Edit ${edit} of ${this.sent}`);
    await this.expectCorners(api, clip, edit);
    if (edit > 0) {
      await api.call("clipNews", { clip, since: 0, move: { kind: "travel", steps: -1 } });
      await this.expectCorners(api, clip, edit - 1);
      await api.call("clipNews", { clip, since: 0, move: { kind: "travel", steps: 1 } });
    }
    // The PNGs catch up in the background, and each is whole at any time.
    const path = join(this.folder, "masks/1.png");
    for (let tries = 0; !existsSync(path) || indicesIn(path)[0] !== labelOf(edit); tries++) {
      assert(tries < 3000, `${path} stays stale`);
      await sleep(10);
    }
    [this.clip, this.acknowledged, this.sent] = [clip, edit, edit];
  }

  async saveEdit(api) {
    const label = labelOf(++this.sent);
    const patch = runsOf(maskOf((x, y) => (x + y === 0 ? label + 1 : 0)));
    const edit = { description: String(this.sent), index: 0, patches: [patch, patch] };
    await api.call("clipNews", { clip: this.clip, since: 0, move: { kind: "edit", edit } });
    this.acknowledged = this.sent;
  }

  private async expectCorners(api, clip: string, edit: number) {
    for (const index of [0, 1]) {
      const { contents } = await api.call("clipFrame", { clip, index });
      assert.equal(pixelsOf(contents.mask).labels[0], labelOf(edit));
    }
  }
}
