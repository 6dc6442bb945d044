import { bundleForNode } from "./node-bundle.ts";
import { writeOpenCvBinary } from "./opencv.ts";

export async function buildHost(): Promise<string[]> {
  const bundled = await bundleForNode(
    { cli: "host/cli.ts", worker: "host/workers/worker.ts", library: "host/library/index.ts" },
    "host",
  );
  await writeOpenCvBinary();
  return bundled;
}
