/** Key names as the actions give them, from events and for showing. */

const IS_MAC = navigator.userAgent.includes("Macintosh");

const ARROWS = { ArrowLeft: "←", ArrowRight: "→", ArrowUp: "↑", ArrowDown: "↓" };

const SYMBOLS: Record<string, string> = IS_MAC
  ? { ...ARROWS, Mod: "⌘", Shift: "⇧", Alt: "⌥", Escape: "Esc", Backspace: "⌫" }
  : { ...ARROWS, Mod: "Ctrl", Escape: "Esc" };

export const ARROW_KEYS = Object.keys(ARROWS);

/** The names that a key press may match, the most literal first. */
export function namesOf(event: KeyboardEvent): string[] {
  // AltGr comes as Ctrl and Alt on Windows, and macOS types brackets with Option on many layouts.
  const isSymbol = /^[^\p{L}]$/u.test(event.key);
  const isTyped = isSymbol && event.altKey;
  if (IS_MAC ? event.ctrlKey : event.metaKey) return [];
  const held = [
    (IS_MAC ? event.metaKey : event.ctrlKey && !isTyped) && "Mod",
    event.altKey && !isTyped && "Alt",
    event.shiftKey && !isSymbol && "Shift",
  ].filter(Boolean);
  const own = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  // On a Cyrillic or Greek layout, and for digits on a French one, the physical key is used.
  const needsPhysical = /^\P{ASCII}$/u.test(event.key) || event.code.startsWith("Digit");
  const physical = needsPhysical ? (/^(?:Key|Digit)(.)$/.exec(event.code)?.slice(1) ?? []) : [];
  return [own, ...physical].map((name) => [...held, name].join("+"));
}

/** Right and down, for a name that ends in an arrow key. */
export function directionOf(key: string): [number, number] {
  const towards = (name: string): number => Number(key.endsWith(name));
  return [towards("Right") - towards("Left"), towards("Down") - towards("Up")];
}

export function shownKey(key: string): string {
  return partsOf(key)
    .map((part) => SYMBOLS[part] ?? part)
    .join(IS_MAC ? "" : "+");
}

/** In Electron's notation. */
export function acceleratorOf(key: string): string {
  return partsOf(key)
    .map((part) => ({ Mod: "CmdOrCtrl", "+": "Plus" })[part] ?? part.replace("Arrow", ""))
    .join("+");
}

function partsOf(key: string): string[] {
  return key.split(/\+(?=.)/);
}
