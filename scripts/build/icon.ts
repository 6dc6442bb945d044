import { mkdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import createVips from "wasm-vips";
import { ROOT } from "../setup/run.mjs";

/** The window shows this PNG on Linux, and electron-builder makes each system's icon from it. */
export async function buildIcon(): Promise<void> {
  const vips = await createVips({ dynamicLibraries: ["vips-resvg.wasm"] });
  const icon = vips.Image.newFromBuffer(await readFile(join(ROOT, "resources/icon.svg")));
  await mkdir(join(ROOT, "dist"), { recursive: true });
  await writeFile(join(ROOT, "dist/icon.png"), icon.pngsaveBuffer());
  icon.delete();
  vips.shutdown();
}
