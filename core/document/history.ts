/** Undo and redo over states that are never changed. */

export interface Step {
  /** What was done, fit to follow "Undo": "Merge structures". */
  readonly description: string;
  /** Steps in a row with the same gesture, such as the moves of one drag, are undone as one. */
  readonly gesture?: unknown;
}

/** A step, with the state on its far side from the present. */
interface Crossing<State> extends Step {
  readonly state: State;
}

export interface History<State> {
  readonly past: readonly Crossing<State>[];
  readonly present: State;
  /** The next step to redo comes last. */
  readonly future: readonly Crossing<State>[];
}

export function startHistory<State>(present: State): History<State> {
  return { past: [], present, future: [] };
}

/** Takes a step to `next`. Of more than `limit` steps, the oldest are forgotten. */
export function record<State>(
  { past, present, future }: History<State>,
  step: Step,
  next: State,
  limit: number,
): History<State> {
  const continues =
    step.gesture !== undefined && future.length === 0 && past.at(-1)?.gesture === step.gesture;
  return {
    past: continues ? past : [...past, { ...step, state: present }].slice(-limit),
    present: next,
    future: [],
  };
}

export function undo<State>(history: History<State>): History<State> {
  const last = history.past.at(-1);
  if (!last) return history;
  return {
    past: history.past.slice(0, -1),
    present: last.state,
    future: [...history.future, { description: last.description, state: history.present }],
  };
}

export function redo<State>(history: History<State>): History<State> {
  return reversed(undo(reversed(history)));
}

function reversed<State>({ past, present, future }: History<State>): History<State> {
  return { past: future, present, future: past };
}
