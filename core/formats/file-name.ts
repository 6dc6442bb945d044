/** With the dot, in lower case; empty if there is none. */
export function extensionOf(name: string): string {
  return name.slice(stemOf(name).length).toLowerCase();
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}
