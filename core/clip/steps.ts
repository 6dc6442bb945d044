/** The slow steps of a clip. They take and give plain data, so that the host can run them on threads. */
import { correctedMask, fullSizeMask, prepareFrame } from "./full-size.ts";
import { carryStep, startCarrying } from "./labelling/carry-step.ts";
import { adoptFrame, labelFrame } from "./labelling/label-frame.ts";
import { findConsensus } from "./motion/consensus.ts";
import { followStep, observeFarPair } from "./motion/frame-pairs.ts";

const STEPS = {
  prepareFrame,
  followStep,
  observeFarPair,
  findConsensus,
  labelFrame,
  adoptFrame,
  fullSizeMask,
  startCarrying,
  carryStep,
  correctedMask,
};

export type StepName = keyof typeof STEPS;
export type StepInput<Name extends StepName> = Parameters<(typeof STEPS)[Name]>[0];
export type StepResult<Name extends StepName> = ReturnType<(typeof STEPS)[Name]>;

export interface StepRequest {
  readonly name: StepName;
  readonly input: unknown;
}

export function performStep({ name, input }: StepRequest): unknown {
  return STEPS[name](input as never);
}
