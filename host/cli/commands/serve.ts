import type { Command } from "commander";
import { print } from "../terminal.ts";
import { wholeNumber } from "../options.ts";

interface ServeFlags {
  readonly port?: number;
  readonly root?: string[];
  readonly open: boolean;
}

export function addServeCommand(program: Command): void {
  program
    .command("serve")
    .description("serve the app to a browser, and print its address")
    .argument("[files...]", "two photos, a file of matches, a project or a folder")
    .option(
      "--port <N>",
      "the port on 127.0.0.1 (default: any that is free)",
      wholeNumber(0, 65_535),
    )
    .option("--no-open", "do not start a browser")
    .option(
      "--root <folder>",
      "another folder that the file picker may show; may be repeated",
      (folder, earlier: string[] = []) => [...earlier, folder],
    )
    .action(serveUntilStopped);
}

export async function serveUntilStopped(files: string[], flags: ServeFlags): Promise<void> {
  const { serve } = await import("../../server/serve.ts");
  const server = await serve({ files, roots: flags.root, port: flags.port });
  const stopped = new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, resolve);
  });
  print(server.url);
  if (process.stderr.isTTY) process.stderr.write("Open that address in a browser. Ctrl+C stops.\n");
  if (flags.open) await openBrowser(server.ticketUrl());
  await stopped;
  await server.close();
}

/** Where this fails, the printed address still serves. */
async function openBrowser(url: string): Promise<void> {
  const { default: open } = await import("open");
  await open(url).then(
    (child) => child.on("error", () => {}),
    () => {},
  );
}
