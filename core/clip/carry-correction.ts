import type { Control } from "../progress.ts";
import type { ClipFrames, ClipMasks, Correction } from "./clip.ts";
import type { ClipOperations } from "./operations.ts";

export const carryCorrection: (
  operations: ClipOperations,
  frames: ClipFrames,
  masks: ClipMasks,
  correction: Correction,
  control?: Control,
) => Promise<void> = () => Promise.reject(new Error("Corrections cannot be carried yet"));
