import type { PairDocument } from "../../core/project/document.ts";

export interface Offer {
  readonly label: string;
  accept(): unknown;
}

export interface Notice {
  readonly kind: "news" | "warning";
  readonly text: string;
  readonly offer?: Offer;
  /** The document that it speaks of. It goes when that gives way to another. */
  readonly about?: PairDocument;
}

/** Long enough to read two sentences and reach for the offer. */
const NEWS_MS = 7000;

const MOST_WARNINGS = 3;

/** Sentences for the user. News passes by itself; a warning stays until it is dismissed. */
class Notices {
  shown = $state.raw<readonly Notice[]>([]);

  get hasOffer(): boolean {
    return this.shown.some(({ offer }) => offer);
  }

  tell(text: string, offer?: Offer, about?: PairDocument): void {
    const notice: Notice = { kind: "news", text, offer, about };
    this.shown = [...this.shown.filter(({ kind }) => kind === "warning"), notice];
    setTimeout(() => this.dismiss(notice), NEWS_MS);
  }

  warn(text: string, offer?: Offer, about?: PairDocument): void {
    const notice: Notice = { kind: "warning", text, offer, about };
    const others = this.shown.filter((other) => other.text !== text);
    this.shown = [...others, notice].slice(-MOST_WARNINGS);
  }

  fail(error: unknown): void {
    this.warn(messageOf(error));
  }

  dismiss(notice: Notice): void {
    this.shown = this.shown.filter((other) => other !== notice);
  }

  retract(document: PairDocument): void {
    this.shown = this.shown.filter(({ about }) => about !== document);
  }

  clearNews(): void {
    this.shown = this.shown.filter(({ kind }) => kind !== "news");
  }

  clear(): void {
    this.shown = [];
  }
}

export const notices = new Notices();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
