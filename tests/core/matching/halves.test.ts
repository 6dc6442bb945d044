import { expect, test } from "vitest";
import { nearestDescriptors, nearestInHalves } from "../../../core/matching/match.ts";
import { Random } from "../../../core/random.ts";

test.each([1, 2, 101])(
  "a search of %d descriptors in halves gives the whole search's result, ties too",
  async (count) => {
    const random = new Random(count);
    const [first, second] = [count, 60].map((length) => ({
      descriptors: Uint8Array.from({ length: 16 * length }, () => 100 * random.below(2)),
      descriptorLength: 16,
    }));
    const halves = await nearestInHalves(first, async (half) => nearestDescriptors(half, second));
    expect(halves).toEqual(nearestDescriptors(first, second));
  },
);
