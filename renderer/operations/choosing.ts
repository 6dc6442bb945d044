/** Asks for files: by native dialogs on the desktop, and by our own picker in a browser. */
import { isVideoName } from "../../core/formats/video.ts";
import type { ChosenFile } from "../../host/server/contract.ts";
import { upload } from "../api/client.ts";
import { desktop } from "../api/desktop.ts";
import Confirm from "../dialogs/Confirm.svelte";
import OpenPicker from "../dialogs/OpenPicker.svelte";
import SavePicker from "../dialogs/SavePicker.svelte";
import { dialogs } from "../state/dialogs.svelte.ts";
import { task } from "../state/task.svelte.ts";

/** Empty if the user backs out. */
export async function chooseToOpen(
  what: "files" | "photo" | "labels" | "masks" | "folder",
): Promise<ChosenFile[]> {
  if (desktop) return desktop.chooseToOpen(what === "labels" ? "files" : what);
  const choice = await dialogs.ask(OpenPicker, { what });
  return choice && "local" in choice ? chooseLocal(choice.local) : (choice?.listed ?? []);
}

export function chooseToSave(suggestedName: string): Promise<ChosenFile | null> {
  return desktop?.chooseToSave(suggestedName) ?? dialogs.ask(SavePicker, { suggestedName });
}

/** Videos that the browser gave, by the ids of their stand-ins. The page decodes them, so none is uploaded. */
export const localVideos = new Map<string, File>();

/** Hands the host files that were dropped, or picked from the computer that the browser runs on. */
export async function chooseLocal(files: File[]): Promise<ChosenFile[]> {
  if (desktop) return desktop.chooseDropped(files);
  if (files.length === 1 && isVideoName(files[0].name)) {
    const id = crypto.randomUUID();
    localVideos.set(id, files[0]);
    return [{ id, name: files[0].name, kind: "video", place: "" }];
  }
  return (await task.run("Uploading", () => Promise.all(files.map(upload)))) ?? [];
}

export async function confirm(title: string, text: string, agree: string): Promise<boolean> {
  return (await dialogs.ask(Confirm, { title, text, choices: [agree] })) === agree;
}
