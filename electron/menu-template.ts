import type { MenuItemConstructorOptions as Item } from "electron";
import { basename, dirname } from "node:path";
import type { MenuAction } from "../host/server/desktop-bridge.ts";
import type { RecentEntry } from "../host/storage/recent-files.ts";

export interface MenuContents {
  readonly actions: readonly MenuAction[];
  readonly recent: readonly RecentEntry[];
}

export interface MenuCommands {
  runAction(id: string): void;
  openRecent(paths: RecentEntry): void;
  clearRecent(): void;
  showLicences(): void;
}

/** The page's actions among the system's own items. It has no Reload and no page zoom. */
export function menuTemplate({ actions, recent }: MenuContents, commands: MenuCommands): Item[] {
  const isMac = process.platform === "darwin";
  const groupsOf = (menu: MenuAction["menu"]): Item[][] =>
    splitIntoGroups(actions.filter((action) => action.menu === menu)).map((group) =>
      group.map((action) => actionItem(action, commands, isMac)),
    );
  const [opening = [], ...file] = groupsOf("File");
  const [history = [], ...edit] = groupsOf("Edit");
  const clipboard: Item[] = [{ role: "cut" }, { role: "copy" }, { role: "paste" }];
  const licences = { label: "Third-party licences", click: commands.showLicences };

  const menus = [
    menu("File", [
      [...opening, recentMenu(recent, commands)],
      ...file,
      [{ role: isMac ? "close" : "quit" }],
    ]),
    menu("Edit", [history, clipboard, ...edit]),
    menu("View", [...groupsOf("View"), [{ role: "togglefullscreen" }]]),
    menu("Structure", groupsOf("Structure")),
    menu("Review", groupsOf("Review")),
  ].flat();
  const help = menu("Help", [
    ...groupsOf("Help"),
    isMac ? [licences] : [licences, { role: "about" }],
  ]);
  return isMac
    ? [{ role: "appMenu" }, ...menus, { role: "windowMenu" }, { ...help[0], role: "help" }]
    : [...menus, ...help];
}

function actionItem(action: MenuAction, commands: MenuCommands, isMac: boolean): Item {
  const { id, label, accelerator, enabled, checked } = action;
  // macOS cannot show a key without acting on it, and a plain key would then act while one types.
  const showsKey = accelerator !== null && (!isMac || /Cmd|Command/.test(accelerator));
  return {
    id,
    label: literal(label),
    enabled,
    ...(showsKey && { accelerator, registerAccelerator: false }),
    ...(checked !== null && { type: "checkbox", checked }),
    click(item) {
      // Electron has flipped the tick, but only the page knows whether anything changes.
      if (checked !== null) item.checked = checked;
      commands.runAction(id);
    },
  };
}

function recentMenu(entries: readonly RecentEntry[], commands: MenuCommands): Item {
  const files = entries.map((paths) => ({
    label: literal(`${paths.map((path) => basename(path)).join(" + ")} — ${dirname(paths[0])}`),
    click: () => commands.openRecent(paths),
  }));
  const clear = { label: "Clear recent files", click: commands.clearRecent };
  return { label: "Open recent", enabled: files.length > 0, submenu: separated([files, [clear]]) };
}

/** No menu if it would be empty, as some are until the page has loaded. */
function menu(label: string, groups: Item[][]): Item[] {
  const submenu = separated(groups);
  return submenu.length > 0 ? [{ label: `&${label}`, submenu }] : [];
}

function separated(groups: Item[][]): Item[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, i): Item[] => (i === 0 ? group : [{ type: "separator" }, ...group]));
}

function splitIntoGroups(actions: readonly MenuAction[]): MenuAction[][] {
  const groups: MenuAction[][] = [];
  actions.forEach((action, i) => {
    if (action.group !== actions[i - 1]?.group) groups.push([]);
    groups[groups.length - 1].push(action);
  });
  return groups;
}

/** A single ampersand marks a menu's access key. */
function literal(text: string): string {
  return text.replaceAll("&", "&&");
}
