/** One action holds its label, keys, availability and effect, for the menus, palette and help. */
import type { MenuAction } from "../../host/server/desktop-bridge.ts";
import type { Icon } from "../tools/tool.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";

export type MenuName = MenuAction["menu"];

interface Description {
  readonly id: string;
  readonly label: string;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl, or Cmd on macOS. Menus show the first. */
  readonly keys?: readonly string[];
  /** For an action that only a key can run: menus omit it, and the shortcut sheet shows this. */
  readonly keysOnly?: string;
  /** Holding its key down repeats it. */
  readonly repeats?: boolean;
  readonly icon?: Icon;
}

interface Behaviour<Subject extends unknown[]> {
  when?(...subject: Subject): boolean;
  checked?(...subject: Subject): boolean;
  /** `key` is the one of `keys` that was pressed, if any was. */
  run(...args: [...Subject, key: string]): unknown;
}

export interface Action extends Description {
  readonly menu: MenuName;
  readonly group: string;
  isEnabled(): boolean;
  /** Null if it is not a toggle. */
  isChecked(): boolean | null;
  /** Does nothing while it is not enabled. */
  run(key?: string): void;
}

/** A group of actions that need no pair. */
export function windowActions(
  menu: MenuName,
  group: string,
  specs: (Description & Behaviour<[]>)[],
): Action[] {
  return specs.map(({ when = () => true, checked, run, ...description }) => ({
    ...description,
    menu,
    group,
    isEnabled: when,
    isChecked: () => checked?.() ?? null,
    run: (key = "") => void (when() && run(key)),
  }));
}

/** A group of actions on the open pair. While it is still opening, only the View menu works. */
export function pairActions(
  menu: MenuName,
  group: string,
  specs: (Description & Behaviour<[pair: EditedPair]>)[],
): Action[] {
  const ready = (): EditedPair | null =>
    workspace.pair?.isOpening && menu !== "View" ? null : workspace.pair;
  return actionsOn(ready, menu, group, specs);
}

/** A group of actions that work while `ready` gives something to act on. */
export function actionsOn<Subject>(
  ready: () => Subject | null,
  menu: MenuName,
  group: string,
  specs: (Description & Behaviour<[subject: Subject]>)[],
): Action[] {
  const holds = (test: (subject: Subject) => boolean) => (): boolean => {
    const subject = ready();
    return subject !== null && test(subject);
  };
  return windowActions(
    menu,
    group,
    specs.map(({ when = () => true, checked, run, ...description }) => ({
      ...description,
      when: holds(when),
      checked: checked && holds(checked),
      run(key) {
        const subject = ready();
        return subject && run(subject, key);
      },
    })),
  );
}
