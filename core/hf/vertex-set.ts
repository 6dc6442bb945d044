/** Bit v % 32 of word ⌊v / 32⌋ says whether the set holds the vertex v. Words that are missing are 0. */
export type VertexSet = Uint32Array;

export function vertexSetOf(vertices: ArrayLike<number>, vertexCount: number): VertexSet {
  const set = new Uint32Array(Math.ceil(vertexCount / 32));
  for (let i = 0; i < vertices.length; i++) set[vertices[i] >> 5] |= 1 << (vertices[i] & 31);
  return set;
}

/** The vertices, rising. */
export function listOf(set: VertexSet): Int32Array {
  const list = new Int32Array(sizeOf(set));
  for (let word = 0, listed = 0; word < set.length; word++) {
    for (let rest = set[word] | 0; rest !== 0; rest &= rest - 1) {
      list[listed++] = 32 * word + 31 - Math.clz32(rest & -rest);
    }
  }
  return list;
}

export function sizeOf(set: VertexSet): number {
  return sharedCount(set, set);
}

export function sharedCount(a: VertexSet, b: VertexSet): number {
  let count = 0;
  for (let word = Math.min(a.length, b.length) - 1; word >= 0; word--) {
    // The ones of each pair of bits, then of each four, and then the sum over all bytes.
    const both = a[word] & b[word];
    const pairs = (both - ((both >>> 1) & 0x55555555)) | 0;
    const fours = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
    count += Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
  }
  return count;
}

export function overlap(a: VertexSet, b: VertexSet): boolean {
  for (let word = Math.min(a.length, b.length) - 1; word >= 0; word--) {
    if ((a[word] & b[word]) !== 0) return true;
  }
  return false;
}

/** `target` must have as many words as `other`, or more. */
export function addAll(target: VertexSet, other: VertexSet): void {
  for (let word = 0; word < other.length; word++) target[word] |= other[word];
}
