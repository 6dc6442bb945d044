/** What a picture shows. It is apart from the writers, so that the window can ask without loading them. */
import { withBackground } from "../../motion/background.ts";
import type { PairDocument, Structure } from "../../project/document.ts";
import { nameOf } from "../../project/palette.ts";

/** The structure with this label, or the first if none is given. */
export function picturedStructure(document: PairDocument, wanted?: number): Structure | undefined {
  return withBackground(document).structures.find(({ label }) => label === (wanted ?? label));
}

/** That structure's name. Null for a rectified pair of planes, which shows them all. */
export function picturedName(kind: string, document: PairDocument, wanted?: number): string | null {
  const structure = picturedStructure(document, wanted);
  if (!structure || (kind === "rectified" && document.model === "homography")) return null;
  return nameOf(document.model, structure);
}
