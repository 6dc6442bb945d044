import { protocol } from "electron";
import type { Host } from "../host/create-host.ts";

const SCHEME = "app";
export const APP_URL = `${SCHEME}://pairfit/`;

/** Makes the scheme behave like HTTPS. It must be called once, before the app is ready. */
export function registerScheme(): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true };
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges }]);
}

/** Serves the window and the API with no port open. It must be called after the app is ready. */
export function mountHost(host: Host): void {
  protocol.handle(SCHEME, (request) =>
    request.url.startsWith(APP_URL) ? host.handle(request) : new Response(null, { status: 404 }),
  );
}
