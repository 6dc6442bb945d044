/** The number of rows of each label from 0 to `highest`. */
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

/** The rows of each label above 0 that occurs, however high the labels run. */
export function rowsByLabel(labels: Int32Array): Map<number, Int32Array> {
  const lists = new Map<number, number[]>();
  labels.forEach((label, row) => {
    if (label <= 0) return;
    const list = lists.get(label);
    if (list) list.push(row);
    else lists.set(label, [row]);
  });
  return new Map(Array.from(lists, ([label, list]) => [label, new Int32Array(list)]));
}

/** The most frequent label of these rows; 0 if there are none. */
export function commonestLabel(labels: Int32Array, rows: Int32Array): number {
  const counts = new Map<number, number>();
  let commonest = 0;
  for (const row of rows) {
    const count = (counts.get(labels[row]) ?? 0) + 1;
    counts.set(labels[row], count);
    if (count > (counts.get(commonest) ?? 0)) commonest = labels[row];
  }
  return commonest;
}
