/** A mask as it is stored: run lengths of labels, a few kilobytes where its pixels are megabytes. */
import type { PixelLabels, Size } from "../image.ts";

/** A label for each cell of a grid that is stretched over the whole photo. */
export interface LabelRuns extends Size {
  /** A label and its number of cells in turn, by rows. A run may go on in the next row. */
  readonly runs: readonly number[];
}

export function runsOf({ width, height, labels }: PixelLabels): LabelRuns {
  const runs: number[] = [];
  for (let start = 0, end = 0; start < labels.length; start = end) {
    const label = labels[start];
    while (labels[end] === label) end++;
    runs.push(label, end - start);
  }
  return { width, height, runs };
}

/** At another size, each pixel takes the label of the cell at its centre. */
export function pixelsOf(mask: LabelRuns, { width, height }: Size = mask): PixelLabels {
  const { runs } = mask;
  const labels = new Uint16Array(width * height);
  const firstPixel = (cell: number): number => Math.ceil((cell * width) / mask.width - 0.5);
  for (let y = 0, at = 0, start = 0; y < height; y++) {
    const left = Math.floor(((y + 0.5) * mask.height) / height) * mask.width;
    for (; start + runs[at + 1] <= left; at += 2) start += runs[at + 1];
    for (let run = at, from = start - left; from < mask.width; run += 2) {
      const to = from + runs[run + 1];
      const [first, end] = [Math.max(from, 0), Math.min(to, mask.width)].map(firstPixel);
      labels.fill(runs[run], y * width + first, y * width + end);
      from = to;
    }
  }
  return { width, height, labels };
}

/** The labels that have cells, 0 included. */
export function labelsIn({ runs }: LabelRuns): Set<number> {
  return new Set(runs.filter((_, at) => at % 2 === 0));
}

/** The same mask if no label changes. */
export function relabelRuns(mask: LabelRuns, labelFor: (label: number) => number): LabelRuns {
  if ([...labelsIn(mask)].every((label) => labelFor(label) === label)) return mask;
  const runs: number[] = [];
  for (let at = 0; at < mask.runs.length; at += 2) {
    const label = labelFor(mask.runs[at]);
    if (runs.at(-2) === label) runs[runs.length - 1] += mask.runs[at + 1];
    else runs.push(label, mask.runs[at + 1]);
  }
  return { ...mask, runs };
}
