import type { FrameContents } from "../../../core/clip/editing/frame-pair.ts";
import type { FrameState } from "../../../core/clip/editing/project.ts";
import type { PhotoReference } from "../../../core/project/document.ts";
import type { OpenedClip } from "../../../host/server/contract.ts";
import { call, OVERVIEW_SIDE, photoUrl } from "../../api/client.ts";
import { outlinesOfFrozen } from "../masks.svelte.ts";
import type { ClipLink } from "./clip-link.svelte.ts";

/** Frames that are fetched on each side of the shown one, in the direction of travel and against it. */
const [AHEAD, BEHIND] = [8, 3];

/** Frames that stay at hand on each side, so that a short clip plays from memory. */
const KEPT = 24;

export function versionOf(frame?: FrameState): string {
  return `${frame?.mask} ${frame?.pair}`;
}

/** The frames around the shown one, with their pictures decoded and their masks traced. */
export class FrameCache {
  readonly #contents = new Map<number, { version: string; contents: Promise<FrameContents> }>();
  /** The browser keeps a picture at hand while an image refers to it. */
  readonly #pictures = new Map<number, { image: HTMLImageElement; decoded: Promise<void> }>();
  #round = 0;

  constructor(
    private readonly link: ClipLink,
    private readonly clip: Pick<OpenedClip, "files" | "size">,
  ) {}

  photoOf(index: number): PhotoReference {
    return { ...this.clip.files[index], ...this.clip.size, path: null };
  }

  /** Null for a frame that is not fitted yet. A picture that fails is reported where it is shown. */
  async get(index: number): Promise<FrameContents | null> {
    const [contents] = await Promise.all([this.#contentsOf(index), this.#decoded(index)]);
    return contents;
  }

  /** One frame at a time, until the next call. */
  async prefetch(index: number, direction: number): Promise<void> {
    const round = ++this.#round;
    for (const kept of [this.#contents, this.#pictures]) {
      for (const at of kept.keys()) if (Math.abs(at - index) > KEPT) kept.delete(at);
    }
    for (let step = 1; step <= AHEAD; step++) {
      for (const at of [index + step * direction, step <= BEHIND ? index - step * direction : -1]) {
        if (round !== this.#round) return;
        const contents = this.clip.files[at] && (await this.get(at).catch(() => null));
        if (contents) outlinesOfFrozen(contents.mask, contents.photo);
      }
    }
  }

  #contentsOf(index: number): Promise<FrameContents> | null {
    const frame = this.link.frames.at(index);
    if (!frame) return null;
    const known = this.#contents.get(index);
    if (known?.version === versionOf(frame)) return known.contents;
    const entry = {
      version: versionOf(frame),
      contents: call("clipFrame", { clip: this.link.id, index }).then(({ state, contents }) => {
        // The host may be ahead of the news.
        entry.version = versionOf(state);
        return contents;
      }),
    };
    this.#contents.set(index, entry);
    entry.contents.catch(() => (entry.version = ""));
    return entry.contents;
  }

  #decoded(index: number): Promise<void> {
    const known = this.#pictures.get(index);
    if (known) return known.decoded;
    const image = new Image();
    image.src = photoUrl(this.clip.files[index].sha256, OVERVIEW_SIDE);
    const decoded = image.decode().catch(() => void this.#pictures.delete(index));
    this.#pictures.set(index, { image, decoded });
    return decoded;
  }
}
