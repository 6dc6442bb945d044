import type { Control } from "../progress.ts";
import type { ClipFrames, ClipOptions, ClipStore } from "./clip.ts";
import type { ClipOperations } from "./operations.ts";

export const fitClip: (
  operations: ClipOperations,
  frames: ClipFrames,
  store: ClipStore,
  options: ClipOptions,
  control?: Control,
) => Promise<void> = () => Promise.reject(new Error("Clips cannot be fitted yet"));
