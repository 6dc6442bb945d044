import type { BatchItem } from "./batch-item.ts";

/** A longer chain would save little more, and results should come roughly in order. */
const LONGEST_CHAIN = 16;

/**
 * The items' indices, in runs for one thread each. Neighbours that share a photo, as the frames of a
 * video do, stay together, so that its features are found once. Chains shorten towards the end, so
 * that the threads finish together (Polychronopoulos and Kuck's guided self-scheduling).
 */
export function chainsOf(items: readonly BatchItem[], threads: number): number[][] {
  const chains: number[][] = [];
  let room = 0;
  items.forEach(({ files }, index) => {
    if (
      room === 0 ||
      files.length < 2 ||
      !files.some((it) => items[index - 1].files.includes(it))
    ) {
      chains.push([]);
      room = Math.min(LONGEST_CHAIN, Math.ceil((items.length - index) / threads));
    }
    chains[chains.length - 1].push(index);
    room--;
  });
  return chains;
}

export function sharePhotos(items: readonly BatchItem[]): boolean {
  const photos = items.flatMap(({ files }) => (files.length < 2 ? [] : files));
  return new Set(photos).size < photos.length;
}
