import { bundleForNode } from "./node-bundle.ts";
import { writeOpenCvBinary } from "./opencv.ts";

/**
 * The modules that `fit` loads for two photos, in that order. With the bundler's own chunks, it takes
 * 10% longer on two of 854 × 480.
 */
const GROUPS = {
  threads: ["host/workers/command-threads.ts", "host/workers/tasks.ts"],
  detection: ["host/workers/detect-tasks.ts"],
  photos: ["host/storage/photos/photo-file.ts", "host/images/exif-focal.ts"],
  commands: ["host/cli/program.ts", "host/cli/one-pair.ts", "host/cli/describe.ts"],
  fitting: ["host/workers/fit-tasks.ts", "core/motion/recover-motion.ts"],
};

export async function buildHost(): Promise<string[]> {
  const bundled = await bundleForNode(
    { cli: "host/cli.ts", worker: "host/workers/worker.ts", library: "host/library/index.ts" },
    "host",
    GROUPS,
  );
  await writeOpenCvBinary();
  return bundled;
}
