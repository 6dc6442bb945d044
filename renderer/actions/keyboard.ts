/** Routes key presses to actions, but leaves each control the keys that it needs. */
import { dialogs } from "../state/dialogs.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { workspace } from "../state/workspace.svelte.ts";
import { toolbox } from "../tools/tools.svelte.ts";
import { ACTIONS } from "./actions.ts";
import { namesOf } from "./keys.ts";

const TEXT_FIELDS = "textarea, select, input:not([type=range], [type=radio], [type=checkbox])";

/** What still works while the user is typing. */
const WHILE_TYPING = ["Mod+S", "Mod+Shift+S", "Mod+O", "Mod+E", "Mod+K"];

/** Space pans while it is held. Let go with no drag, it is a key like any other. */
let isSpaceAlone = false;

export function isTyping(): boolean {
  return document.activeElement?.matches(TEXT_FIELDS) ?? false;
}

export function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || dialogs.open.length > 0 || isInMenu()) return;
  if (event.key === " ") return holdPan(event);
  for (const name of namesOf(event).filter((each) => !isForControl(each))) {
    const candidates = ACTIONS.filter(({ keys }) => keys?.includes(name));
    const action = candidates.find((candidate) => candidate.isEnabled());
    // The browser's own use of a chord, such as saving the page, is never what was meant.
    if (action || (candidates.length > 0 && name.startsWith("Mod+"))) event.preventDefault();
    if (action) return event.repeat && !action.repeats ? undefined : action.run(name);
  }
}

export function onKeyUp(event: KeyboardEvent): void {
  // Over the photos Alt is for subtracting, and must not move the focus to the menu bar.
  if (event.key === "Alt" && workspace.pair?.pointing.cursor) event.preventDefault();
  if (event.key !== " " || !toolbox.isPanHeld) return;
  event.preventDefault();
  toolbox.isPanHeld = false;
  if (isSpaceAlone) ACTIONS.find(({ keys }) => keys?.includes("Space"))?.run();
}

/** A button that was clicked does not keep the focus, or the next Enter would press it again. */
export function releaseFocus({ detail: clicks }: MouseEvent): void {
  const clicked = document.activeElement;
  if (
    clicks > 0 &&
    clicked?.matches(":is(button, [type=radio]):not([role=dialog] *, [aria-haspopup])")
  ) {
    (clicked.closest<HTMLElement>("[role=grid]") ?? layout.stage)?.focus();
  }
}

/** Space presses the button that has the focus, unless the pointer is over the photos. */
function holdPan(event: KeyboardEvent): void {
  const isOverPhotos = !!workspace.pair?.pointing.cursor;
  if (!workspace.pair || isTyping() || (isOnControl() && !isOverPhotos)) return;
  event.preventDefault();
  if (!event.repeat) {
    isSpaceAlone = !workspace.pair.pointing.isDragging;
    addEventListener("pointerdown", () => (isSpaceAlone = false), { once: true });
  }
  toolbox.isPanHeld = true;
}

function isForControl(key: string): boolean {
  if (isTyping()) return !WHILE_TYPING.includes(key);
  if (key === "Enter") return isOnControl();
  // Whatever else has the focus, such as the table or a list, keeps the arrow keys.
  return key.includes("Arrow") && ![document.body, layout.stage].some(hasFocus);
}

function isInMenu(): boolean {
  return !!document.activeElement?.closest("[role=menu][data-state=open]");
}

function hasFocus(element: Element | undefined): boolean {
  return element === document.activeElement;
}

function isOnControl(): boolean {
  return document.activeElement?.matches("button, input, summary") ?? false;
}
