/** Keeps other pages and other users of the machine away from the server. */
import { generateCookie } from "hono/cookie";
import { parse as parseCookies } from "hono/utils/cookie";
import { randomBytes, timingSafeEqual } from "node:crypto";
import type { Failure } from "./contract.ts";

type Handle = (request: Request) => Promise<Response>;

/** Any port will do, since an SSH tunnel has one of its own. */
const LOOPBACK = /^(?:127\.0\.0\.1|localhost|\[::1\])(?::(?<port>\d+))?$/i;

/**
 * Lets through only requests from Pairfit's own page, in a browser that was given the token or a
 * ticket. That comes in the address once, and earns a cookie, so that `fetch` and `<img>` just work.
 */
export function guard(token: string, handle: Handle, tickets?: Tickets): Handle {
  // Not the token, since a browser shows its cookies to every port of this machine.
  const pass = newSecret();
  return async (request) => {
    const { headers } = request;
    // Another name that resolves to this machine would make its pages same-origin with ours.
    const host = LOOPBACK.exec(headers.get("Host") ?? "");
    if (!host) return refuse(403, "Pairfit answers only at 127.0.0.1 and localhost.");
    if (isFromAnotherPage(request, `http://${host[0]}`)) {
      return refuse(403, "Pairfit answers only its own page.");
    }

    // Cookies take no notice of ports, so the name must.
    const name = `pairfit-${host.groups?.port ?? 80}`;
    const { searchParams: query } = new URL(request.url);
    if (isSecret(query.get("token"), token) || tickets?.redeem(query.get("ticket"))) {
      const response = await handle(request);
      response.headers.append(
        "Set-Cookie",
        generateCookie(name, pass, { httpOnly: true, sameSite: "Strict" }),
      );
      return response;
    }
    if (isSecret(parseCookies(headers.get("Cookie") ?? "", name)[name], pass))
      return handle(request);
    return refuse(401, "Open the whole address that pairfit printed, with its token.");
  };
}

/** A page on another port of this machine is the same site, and its requests carry the cookie. */
function isFromAnotherPage({ headers, url }: Request, ownOrigin: string): boolean {
  const origin = headers.get("Origin");
  if (origin !== null && origin !== ownOrigin) return true;
  const isForeign = headers.get("Sec-Fetch-Site")?.endsWith("-site") ?? false;
  // A link to the page itself may be followed from anywhere.
  return isForeign && new URL(url).pathname !== "/";
}

function refuse(status: number, message: string): Response {
  return Response.json({ message } satisfies Failure, { status });
}

/** Long enough for a browser to start on a busy machine. */
const TICKET_LIFE_MS = 2 * 60 * 1000;

export function newSecret(): string {
  return randomBytes(24).toString("base64url");
}

function isSecret(offered: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(offered ?? ""), Buffer.from(secret)];
  return a.length === b.length && timingSafeEqual(a, b);
}

/** Secrets that work once and soon, for a program's arguments, which any user of the machine can list. */
export class Tickets {
  private unused: { readonly secret: string; readonly expiry: number }[] = [];

  issue(): string {
    const secret = newSecret();
    this.unused.push({ secret, expiry: Date.now() + TICKET_LIFE_MS });
    return secret;
  }

  redeem(offered: string | null): boolean {
    const ticket = this.unused.find(({ secret }) => isSecret(offered, secret));
    this.unused = this.unused.filter((other) => other !== ticket);
    return ticket !== undefined && Date.now() < ticket.expiry;
  }
}
