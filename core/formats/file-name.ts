/** With the dot, in lower case; empty if there is none. */
export function extensionOf(name: string): string {
  return name.slice(stemOf(name).length).toLowerCase();
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}

/** The last part of a path from any system. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
