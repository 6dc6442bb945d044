import { withoutFlags } from "../without-flags.ts";

export interface Offer {
  readonly label: string;
  accept(): unknown;
}

/**
 * What a message is about, from the shortest-lived: the last thing that was tried, the document as
 * it is, or the files that were opened or written.
 */
const SUBJECTS = ["attempt", "document", "file"] as const;

type Subject = (typeof SUBJECTS)[number];

export interface Notice {
  readonly kind: "news" | "warning";
  readonly subject: Subject;
  readonly text: string;
  readonly offer?: Offer;
}

/** Long enough to read two sentences and reach for the offer. */
const NEWS_MS = 7000;

const MAX_SHOWN = 3;

/** Messages for the user. Each goes when its subject has changed, and news also after a while. */
class Notices {
  shown = $state.raw<readonly Notice[]>([]);

  get hasOffer(): boolean {
    return this.shown.some(({ offer }) => offer);
  }

  tell(text: string, offer?: Offer): void {
    const notice: Notice = { kind: "news", subject: "attempt", text: withoutFlags(text), offer };
    this.#show(notice);
    setTimeout(() => this.dismiss(notice), NEWS_MS);
  }

  fail(error: unknown): void {
    this.#show({ kind: "warning", subject: "attempt", text: messageOf(error) });
  }

  /** It lasts until the next edit, undo or redo. */
  warn(text: string, offer?: Offer): void {
    this.#show({ kind: "warning", subject: "document", text: withoutFlags(text), offer });
  }

  /** It lasts through edits. */
  warnOfFile(text: string, offer?: Offer): void {
    this.#show({ kind: "warning", subject: "file", text: withoutFlags(text), offer });
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }

  /** Removes the messages about this subject, and about those that are shorter-lived. */
  expire(subject: Subject): void {
    const rank = SUBJECTS.indexOf(subject);
    this.shown = this.shown.filter((notice) => SUBJECTS.indexOf(notice.subject) > rank);
  }

  clear(): void {
    this.shown = [];
  }

  /** An attempt has one outcome, so its message replaces that of the last. */
  #show(notice: Notice): void {
    if (notice.subject === "attempt") this.expire("attempt");
    const others = this.shown.filter(({ text }) => text !== notice.text);
    this.shown = [...others, notice].slice(-MAX_SHOWN);
  }
}

export const notices = new Notices();

export function messageOf(error: unknown): string {
  return withoutFlags(error instanceof Error ? error.message : String(error));
}
