/** Regions to ignore that come from a file. */
import { setIgnored } from "../../core/project/paint-edits.ts";
import type { View } from "../../core/geometry/views.ts";
import { runJob } from "../api/client.ts";
import Confirm from "../dialogs/Confirm.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { chooseToOpen } from "./choosing.ts";
import { matchAgain } from "./fitting.ts";

const CHOICES: Record<string, View[]> = { "First photo": [0], "Second photo": [1], Both: [0, 1] };

export async function loadIgnored(pair: EditedPair): Promise<void> {
  const [file] = await chooseToOpen("photo");
  if (!file) return;
  const choice = await dialogs.ask(Confirm, {
    title: `Which photo is ${file.name} for?`,
    text: "It takes the place of what is ignored there now.",
    choices: Object.keys(CHOICES),
  });
  const photos = pair.photoHashes;
  if (!choice || !photos) return;
  const views = CHOICES[choice];
  const input = { file: file.id, photos: views.map((view) => photos[view]) };
  const areas = await task.run("Reading the mask", (control) =>
    runJob("ignoredAreas", input, control),
  );
  if (!areas) return;
  const next = views.reduce((was, view, at) => setIgnored(was, [view], areas[at]), pair.document);
  pair.edit({ description: `Ignore by ${file.name}` }, next);
  const offer = { label: "Match again", accept: () => matchAgain(pair) };
  if (areas.every((area) => !area)) notices.tell(`${file.name} marks nothing to ignore.`);
  else notices.tell("The hatched region is left out of the next matching.", offer);
}
