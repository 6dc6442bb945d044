/** The model and the matcher's settings that were last chosen for a pair, which new pairs inherit. */
import { DEFAULT_MATCH_SETTINGS } from "../../core/matching/settings.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { preferences, type Preferences } from "./preferences.svelte.ts";

/** The model is `preferences.lookFor`, since it also lasts from one run to the next. */
export const choices = { matchSettings: DEFAULT_MATCH_SETTINGS };

/** Keeps the choices in step with one pair's history, so that undoing a step takes back its choice. */
export class ChoiceTracker {
  /** What each choosing step replaced. A step from before the pair was opened has no entry. */
  readonly #models: Preferences["lookFor"][] = [];
  readonly #settings: (typeof choices.matchSettings)[] = [];

  /** To be told of each step that is taken, redone or undone. */
  follow(from: PairDocument, to: PairDocument, isUndo = false): void {
    const next = <Value>(replaced: Value[], current: Value, chosen: Value): Value => {
      if (isUndo) return replaced.pop() ?? chosen;
      replaced.push(current);
      return chosen;
    };
    if (to.points.dimension === 4 && requestOf(from) !== requestOf(to)) {
      preferences.lookFor = next(this.#models, preferences.lookFor, requestOf(to));
    }
    if (JSON.stringify(from.matchSettings) !== JSON.stringify(to.matchSettings)) {
      const chosen = to.matchSettings ?? DEFAULT_MATCH_SETTINGS;
      choices.matchSettings = next(this.#settings, choices.matchSettings, chosen);
    }
  }
}

function requestOf({ model, autoModel }: PairDocument): Preferences["lookFor"] {
  return autoModel ? "auto" : (model as Preferences["lookFor"]);
}
