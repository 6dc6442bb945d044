import type { Command } from "commander";
import { existsSync } from "node:fs";
import { access } from "node:fs/promises";
import { reading } from "../../storage/files/disk.ts";
import { serveUntilStopped } from "./serve.ts";

/** `pairfit` with no command. */
export function addOpenCommand(program: Command): void {
  program
    .usage("[files...]  or  pairfit <command> [options]")
    .argument(
      "[files...]",
      "two photos, a file of matches, a project, a folder or a video, to open in the app",
    )
    .helpCommand(true)
    .action(async (files: string[]) => {
      if (/^[a-z-]+$/.test(files[0] ?? "") && !existsSync(files[0])) {
        program.error(`error: "${files[0]}" is neither a command nor a file.`);
      }
      for (const file of files) await reading(file, () => access(file));
      const { launchDesktop } = await import("../launch.ts");
      const obstacle = await launchDesktop(files);
      if (obstacle === null) return;
      process.stderr.write(`${obstacle}, so Pairfit opens in the browser.\n`);
      await serveUntilStopped(files, { open: true });
    });
}
