import ChevronLeft from "@lucide/svelte/icons/chevron-left";
import ChevronRight from "@lucide/svelte/icons/chevron-right";
import ChevronsRight from "@lucide/svelte/icons/chevrons-right";
import CircleCheck from "@lucide/svelte/icons/circle-check";
import Download from "@lucide/svelte/icons/download";
import Film from "@lucide/svelte/icons/film";
import FolderOpen from "@lucide/svelte/icons/folder-open";
import House from "@lucide/svelte/icons/house";
import Images from "@lucide/svelte/icons/images";
import LayoutGrid from "@lucide/svelte/icons/layout-grid";
import { chooseToOpen } from "../operations/choosing.ts";
import { chooseAndOpenClip, exportClip } from "../operations/clips.ts";
import { exportFolder, exportPair } from "../operations/exporting.ts";
import { chooseAndOpen, openEntry, openWithOptions } from "../operations/opening.ts";
import {
  finishPair,
  nextUnreviewed,
  openNextUnreviewed,
  showOverview,
} from "../operations/folder.ts";
import { choosePhoto } from "../operations/photos.ts";
import { closeAll, save, saveAs } from "../operations/saving.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { pairActions, windowActions } from "./action.ts";

const exportAll = (): unknown => workspace.folder && exportFolder(workspace.folder);

export const FILE_ACTIONS = [
  ...windowActions("File", "open", [
    {
      id: "open",
      label: "Open photos or a file…",
      keys: ["Mod+O"],
      icon: Images,
      run: () => chooseAndOpen("files"),
    },
    {
      id: "open-folder",
      label: "Open a folder of pairs…",
      keys: ["Mod+Shift+O"],
      icon: FolderOpen,
      run: () => chooseAndOpen("folder"),
    },
    {
      id: "open-clip",
      label: "Open a folder of frames as a clip…",
      icon: Film,
      run: chooseAndOpenClip,
    },
    {
      id: "open-with-options",
      label: "Open with read options…",
      async run() {
        const files = (await chooseToOpen("files")).map(({ id }) => id);
        if (files.length > 0)
          await openWithOptions({ files }, "Say what the file does not say itself.");
      },
    },
  ]),
  ...pairActions("File", "photos", [
    {
      id: "first-photo",
      label: "Attach or relink the first photo…",
      when: (pair) => !(pair instanceof EditedClip),
      run: (pair) => choosePhoto(pair, 0),
    },
    {
      id: "second-photo",
      label: "Attach or relink the second photo…",
      when: (pair) => pair.viewport.views.length > 1 && !(pair instanceof EditedClip),
      run: (pair) => choosePhoto(pair, 1),
    },
  ]),
  ...pairActions("File", "save", [
    { id: "save", label: "Save", keys: ["Mod+S"], run: save },
    { id: "save-as", label: "Save as…", keys: ["Mod+Shift+S"], run: saveAs },
    {
      id: "export",
      label: "Export…",
      keys: ["Mod+E"],
      icon: Download,
      run: (pair) => (pair instanceof EditedClip ? exportClip(pair) : exportPair(pair)),
    },
  ]),
  ...windowActions("File", "folder", [
    {
      id: "overview",
      label: "Overview of the folder",
      keys: ["Shift+O"],
      icon: LayoutGrid,
      when: () => !!workspace.folder,
      run: showOverview,
    },
    {
      id: "previous-pair",
      label: "Previous pair",
      keys: ["A"],
      icon: ChevronLeft,
      when: () => !!workspace.folder && workspace.position > 0,
      run: () => openEntry(workspace.entries[workspace.position - 1].title),
    },
    {
      id: "next-pair",
      label: "Next pair",
      keys: ["D"],
      icon: ChevronRight,
      when: () => !!workspace.folder && workspace.position < workspace.entries.length - 1,
      run: () => openEntry(workspace.entries[workspace.position + 1].title),
    },
    {
      id: "next-unreviewed",
      label: "Next unreviewed pair",
      keys: ["U"],
      icon: ChevronsRight,
      when: () => nextUnreviewed() !== undefined,
      run: openNextUnreviewed,
    },
    {
      id: "export-all",
      label: "Export all pairs…",
      icon: Download,
      when: () => !!workspace.folder,
      run: exportAll,
    },
  ]),
  ...pairActions("File", "folder", [
    {
      id: "finish-pair",
      label: "Mark as reviewed and go on",
      keys: ["Shift+Enter"],
      icon: CircleCheck,
      when: (pair) => !!workspace.folder && !pair.isOpening,
      run: (pair) => finishPair(pair, { label: "Export all…", accept: exportAll }),
    },
  ]),
  ...windowActions("File", "close", [
    {
      id: "close",
      label: "Back to the start",
      icon: House,
      when: () => !!(workspace.pair ?? workspace.folder),
      run: closeAll,
    },
  ]),
];
