import { bundleForNode } from "./node-bundle.ts";

export function buildHost(): Promise<string[]> {
  return bundleForNode(
    { cli: "host/cli.ts", worker: "host/workers/worker.ts", library: "host/library/index.ts" },
    "host",
  );
}
