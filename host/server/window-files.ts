import type { Handler, MiddlewareHandler } from "hono";
import { secureHeaders } from "hono/secure-headers";
import { getMimeType } from "hono/utils/mime";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { isInside } from "../storage/files/names.ts";

const SELF = "'self'";
const NONE = "'none'";

/** The window runs no script but its own, and can reach nothing but the host. */
export function windowPolicy(): MiddlewareHandler {
  return secureHeaders({
    contentSecurityPolicy: {
      defaultSrc: [NONE],
      scriptSrc: [SELF, "'wasm-unsafe-eval'"],
      styleSrc: [SELF],
      styleSrcAttr: ["'unsafe-inline'"],
      imgSrc: [SELF, "blob:", "data:"],
      fontSrc: [SELF],
      connectSrc: [SELF],
      baseUri: [NONE],
      formAction: [NONE],
      frameAncestors: [NONE],
    },
    referrerPolicy: "same-origin",
    strictTransportSecurity: false,
    xFrameOptions: "DENY",
  });
}

/** Serves the built renderer, and nothing outside its folder. */
export function windowFiles(folder: string): Handler {
  return async (context) => {
    const path = join(folder, context.req.path === "/" ? "index.html" : context.req.path);
    const bytes = isInside(folder, path) ? await readFile(path).catch(() => null) : null;
    if (!bytes) return context.notFound();
    const type = getMimeType(path) ?? "application/octet-stream";
    // An asset is named by its hash. A browser that may keep a script also keeps it compiled.
    const caching = context.req.path.startsWith("/assets/")
      ? "private, max-age=31536000, immutable"
      : "no-cache";
    return new Response(bytes, { headers: { "Content-Type": type, "Cache-Control": caching } });
  };
}
