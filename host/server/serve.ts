import { getRequestListener } from "@hono/node-server";
import { once } from "node:events";
import { stat } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { dirname } from "node:path";
import { InputError } from "../../core/input-error.ts";
import { guard, newSecret, Tickets } from "./guard.ts";
import { createHost, type HostOptions } from "./create-host.ts";
import { reading } from "../storage/files/disk.ts";

export interface ServeOptions extends HostOptions {
  /** 0, the default, takes any free port. */
  readonly port?: number;
}

export interface Server {
  /** With the secret token in it. */
  readonly url: string;
  /** An address without the token that lets one browser in, to hand to another program. */
  ticketUrl(): string;
  close(): Promise<void>;
}

const ADDRESS = "127.0.0.1";

const PORT_FAULTS: Record<string, string> = {
  EADDRINUSE: "is in use",
  EACCES: "is reserved for the system",
};

/** Serves the app to a browser. Its picker shows the files' folders, `roots` and the working folder. */
export async function serve({ port = 0, ...options }: ServeOptions = {}): Promise<Server> {
  const named = [...(options.files ?? []), ...(options.roots ?? [])];
  const roots = [...(await Promise.all(named.map(folderOf))), process.cwd()];
  const host = createHost({ ...options, roots });
  const token = newSecret();
  const tickets = new Tickets();
  const listener = getRequestListener(guard(token, host.handle, tickets), {
    overrideGlobalObjects: false,
  });
  const server = createServer(listener);

  await once(server.listen(port, ADDRESS), "listening").catch((error: NodeJS.ErrnoException) => {
    const fault = PORT_FAULTS[error.code ?? ""];
    throw fault ? new InputError(`Port ${port} ${fault}. Choose another with --port.`) : error;
  });
  const origin = `http://${ADDRESS}:${(server.address() as AddressInfo).port}`;
  return {
    url: `${origin}/?token=${token}`,
    ticketUrl: () => `${origin}/?ticket=${tickets.issue()}`,
    async close() {
      server.close();
      await host.close();
      server.closeAllConnections();
    },
  };
}

async function folderOf(path: string): Promise<string> {
  return (await reading(path, () => stat(path))).isDirectory() ? path : dirname(path);
}
