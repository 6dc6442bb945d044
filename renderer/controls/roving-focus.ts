/** Moves the focus among a list's buttons with the up and down arrows, Home and End. */
export function roveFocus(
  event: KeyboardEvent & { currentTarget: Element },
  selector: string,
): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>(selector)];
  const at = items.findIndex((item) => item === document.activeElement);
  const to = { ArrowUp: at - 1, ArrowDown: (at + 1) % items.length, Home: 0, End: -1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  event.stopPropagation();
  items.at(to)?.focus();
}
