import { randomBytes, timingSafeEqual } from "node:crypto";

/** Long enough for a browser to start on a busy machine. */
const TICKET_LIFE_MS = 2 * 60 * 1000;

export function newSecret(): string {
  return randomBytes(24).toString("base64url");
}

export function isSecret(offered: string | null | undefined, secret: string): boolean {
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
