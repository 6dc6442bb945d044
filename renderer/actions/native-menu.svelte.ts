/** Keeps the desktop's native menu in step with the actions. */
import type { DesktopBridge, MenuAction } from "../../host/server/desktop-bridge.ts";
import { dialogs } from "../state/dialogs.svelte.ts";
import { actionById, LISTED_ACTIONS } from "./actions.ts";
import { isTyping } from "./keyboard.ts";
import { acceleratorOf } from "./keys.ts";

/** On macOS these keys reach a text field only through the menu, so they are always enabled. */
const TEXT_COMMANDS: Partial<Record<string, string>> = {
  undo: "undo",
  redo: "redo",
  "select-all": "selectAll",
};

/** Call it while a component is set up. */
export function feedNativeMenu(desktop: DesktopBridge): void {
  const menu = $derived(
    JSON.stringify(
      LISTED_ACTIONS.map((action): MenuAction => ({
        id: action.id,
        label: action.label,
        menu: action.menu,
        group: action.group,
        accelerator: action.keys ? acceleratorOf(action.keys[0]) : null,
        enabled: action.id in TEXT_COMMANDS || (dialogs.open.length === 0 && action.isEnabled()),
        checked: action.isChecked(),
      })),
    ),
  );
  // As text, the menu is sent only when it has really changed.
  $effect(() => desktop.setMenu(JSON.parse(menu) as MenuAction[]));

  desktop.onMenuAction((id) => {
    const command = TEXT_COMMANDS[id];
    if (command && isTyping()) document.execCommand(command);
    else if (dialogs.open.length === 0) actionById(id).run();
  });
}
