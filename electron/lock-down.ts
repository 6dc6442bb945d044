import type { Session, WebContents } from "electron";

/** Electron grants every permission unless told not to. The page only copies text and figures. */
const PERMISSIONS: readonly string[] = ["clipboard-sanitized-write"];

export function lockDownSession(session: Session): void {
  session.setPermissionCheckHandler((_contents, permission) => PERMISSIONS.includes(permission));
  session.setPermissionRequestHandler((_contents, permission, decide) =>
    decide(PERMISSIONS.includes(permission)),
  );
  // The spelling checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
}

/** The page goes nowhere, not even to a file that is dropped on it, and opens nothing. */
export function lockDownContents(contents: WebContents): void {
  contents.on("will-navigate", (event) => event.preventDefault());
  contents.on("will-attach-webview", (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: "deny" }));
}
