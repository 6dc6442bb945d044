/** How many rows bear each label from 0 to `highest`. */
export function sizesOf(labels: Int32Array, highest: number): Int32Array {
  const sizes = new Int32Array(highest + 1);
  for (let row = 0; row < labels.length; row++) sizes[labels[row]]++;
  return sizes;
}

/** The rows of each label from 0 to `highest`, rising. */
export function membersOf(labels: Int32Array, highest: number): Int32Array[] {
  const sizes = sizesOf(labels, highest);
  const sorted = new Int32Array(labels.length);
  const next = new Int32Array(sizes.length);
  for (let label = 1; label <= highest; label++) next[label] = next[label - 1] + sizes[label - 1];
  for (let row = 0; row < labels.length; row++) sorted[next[labels[row]]++] = row;
  const members: Int32Array[] = [];
  for (let label = 0; label <= highest; label++) {
    members.push(sorted.subarray(next[label] - sizes[label], next[label]));
  }
  return members;
}
