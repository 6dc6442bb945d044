import { protocol } from "electron";
import type { Host } from "../host/server/create-host.ts";
import { abortableImage, asksForPicture } from "./abortable-image.ts";

const SCHEME = "app";
export const APP_URL = `${SCHEME}://pairfit/`;

/** Makes the scheme behave like HTTPS. It must be called once, before the app is ready. */
export function registerScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

/** Serves the window and the API with no port open. It must be called after the app is ready. */
export function mountHost(host: Host): void {
  protocol.handle(SCHEME, (request) => {
    if (!request.url.startsWith(APP_URL)) return new Response(null, { status: 404 });
    return asksForPicture(request) ? abortableImage(request, host.handle) : host.handle(request);
  });
}
