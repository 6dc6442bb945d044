import { once } from "node:events";
import { Readable } from "node:stream";
import type { ReadableStream } from "node:stream/web";
import { expect, test, vi } from "vitest";
import type { Host } from "../../host/server/create-host.ts";

/** Asks as an `<img>` does, and takes the body as Electron's `protocol.handle` does. */
async function loadImage(handle: Host["handle"]) {
  const electron = await import("./stand-in/electron.ts");
  vi.doMock("electron", () => electron);
  const { APP_URL, mountHost } = await import("../../electron/scheme.ts");
  electron.system.isReady = true;
  mountHost({ handle } as Host);
  const request = new Request(`${APP_URL}api/thumbnails/1`, { headers: { Accept: "image/*" } });
  const { body } = await electron.system.protocols.get("app")!(request);
  return Readable.fromWeb(body as ReadableStream);
}

test("a picture that the page no longer wants is aborted, though its request has no signal", async () => {
  const handle = vi.fn<Host["handle"]>(() => new Promise(() => {}));
  const body = await loadImage(handle);
  const [{ signal }] = handle.mock.lastCall!;
  expect(signal.aborted).toBe(false);
  await once(body.destroy(), "close");
  expect(signal.aborted).toBe(true);
});

test("a picture arrives whole, and a refusal fails to load", async () => {
  const picture = await loadImage(async () => new Response("pixels"));
  expect(Buffer.concat(await picture.toArray()).toString()).toBe("pixels");
  const refusal = await loadImage(async () => new Response("no such photo", { status: 400 }));
  await expect(refusal.toArray()).rejects.toThrow("no such photo");
});
