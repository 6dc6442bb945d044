import ChevronLeft from "@lucide/svelte/icons/chevron-left";
import ChevronRight from "@lucide/svelte/icons/chevron-right";
import ChevronsRight from "@lucide/svelte/icons/chevrons-right";
import CircleCheck from "@lucide/svelte/icons/circle-check";
import Play from "@lucide/svelte/icons/play";
import { finishFrame, nextDoubtful } from "../operations/clips.ts";
import { EditedClip } from "../state/clip/edited-clip.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { actionsOn } from "./action.ts";

const openClip = (): EditedClip | null =>
  workspace.pair instanceof EditedClip ? workspace.pair : null;

/** A step by hand ends the playback. */
function stepTo(clip: EditedClip, index: number): Promise<void> {
  clip.isPlaying = false;
  return clip.goTo(index);
}

export const CLIP_ACTIONS = actionsOn(openClip, "Review", "clip", [
  {
    id: "play",
    label: "Play the clip",
    keys: ["Space"],
    icon: Play,
    checked: ({ isPlaying }) => isPlaying,
    run: (clip) => (clip.isPlaying ? (clip.isPlaying = false) : clip.play()),
  },
  {
    id: "previous-frame",
    label: "Previous frame",
    keys: ["A"],
    repeats: true,
    icon: ChevronLeft,
    when: ({ wanted }) => wanted > 0,
    run: (clip) => stepTo(clip, clip.wanted - 1),
  },
  {
    id: "next-frame",
    label: "Next frame",
    keys: ["D"],
    repeats: true,
    icon: ChevronRight,
    when: ({ wanted, files }) => wanted < files.length - 1,
    run: (clip) => stepTo(clip, clip.wanted + 1),
  },
  {
    id: "end-frames",
    label: "First or last frame",
    keys: ["Home", "End"],
    keysOnly: "Home End",
    run: (clip, key) => stepTo(clip, key === "Home" ? 0 : clip.files.length - 1),
  },
  {
    id: "next-doubtful",
    label: "Next doubtful frame",
    keys: ["U"],
    icon: ChevronsRight,
    when: (clip) => nextDoubtful(clip) >= 0,
    run: (clip) => stepTo(clip, nextDoubtful(clip)),
  },
  {
    id: "finish-frame",
    label: "Mark the frame as reviewed and go on",
    keys: ["Shift+Enter"],
    icon: CircleCheck,
    when: ({ isOpening }) => !isOpening,
    run: finishFrame,
  },
  {
    id: "stop-carrying",
    label: "Stop carrying the correction",
    when: ({ link }) => link.news.canCarry,
    run: ({ link }) => link.stopCarrying(),
  },
  {
    id: "pause-fit",
    label: "Pause the fit of the clip",
    when: ({ link }) => !link.isFitted,
    checked: ({ link }) => link.fitting.isHeld,
    run: ({ link }) => (link.fitting.isHeld ? (link.fitting.isHeld = false) : link.pauseFit()),
  },
]);
