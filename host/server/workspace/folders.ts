import type { OpenFolder } from "../api/contract.ts";
import type { Scan } from "../../storage/folders/folder-scanner.ts";
import type { Workspace } from "./workspace.ts";

export async function scanFolder(
  { folders, picker, scanner }: Workspace,
  id: string,
): Promise<Scan> {
  const grant = await folders.grantOf(id);
  return scanner.scan(
    await picker.pathOf(grant),
    async (child) => grant.kind === "named" || picker.admits(child),
  );
}

export async function listFolder(workspace: Workspace, id: string): Promise<OpenFolder> {
  const { grants } = workspace;
  const { title, pairs, warnings } = await scanFolder(workspace, id);
  const entries = pairs.map((pair) => ({
    id: grants.add({ kind: "entry", pair }),
    title: pair.title,
    status: pair.status,
    ...(pair.isEdited && pair.status !== "reviewed" && { edited: true as const }),
    ...(pair.styles.length > 0 && { styles: pair.styles }),
  }));
  return { id, title, entries, warnings };
}
