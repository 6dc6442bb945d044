/** Ends a worker in the midst of decoding, then decodes in the main thread and simply returns. */
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { isMainThread, parentPort, Worker } from "node:worker_threads";
import { tsImport } from "tsx/esm/api";

const { decodePhoto } = await tsImport("../../../host/images/decode.ts", import.meta.url);
const bytes = readFileSync(new URL("../../fixtures/photos/ramps.webp", import.meta.url));
const decodeWidth = async () => (await decodePhoto({ name: "ramps.webp", bytes })).image.width;

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url));
  console.log(`worker ${await once(worker, "message")}`);
  await worker.terminate();
  console.log(`main ${await decodeWidth()}`);
} else {
  parentPort.postMessage(await decodeWidth());
  for (;;) await decodeWidth();
}
