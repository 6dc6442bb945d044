import { pointSet } from "../../points.ts";
import { HUGIN_PARAMETERS, type SourceImage } from "../../project/document.ts";
import { decodeText, guessedEncodingWarning, isAscii, linesOf } from "../bytes/text.ts";
import { choosePair, pairTitle } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, ReadContext } from "../format.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { namingImages, statedSize, withoutGuessedSizes } from "../stored-pixels.ts";

interface ControlPoint {
  readonly line: number;
  /** The lower index first, and the coordinates to suit. */
  readonly images: readonly [number, number];
  readonly coordinates: readonly number[];
  /** False for a point on a straight, level or upright line: its ends are different places. */
  readonly isMatch: boolean;
}

export function readHugin({ bytes }: NamedBytes, context: ReadContext): Contents | Choice {
  const { text, guessed } = decodeText(bytes, context.encoding);
  const { images: all, controlPoints } = parseScript(text);
  const paths = all.map(({ name }) => name);
  const groups = groupByPair(
    controlPoints.filter(({ isMatch }) => isMatch),
    paths.length,
  );
  if (groups.size === 0) {
    throw new FormatError(
      `it names ${paths.length} images but has no control points between them. ` +
        "Find some in Hugin, or give Pairfit two of the photos.",
    );
  }
  const pairs = Array.from(groups, ([key, group]) => ({
    key,
    title: pairTitle(group[0].images.map((image) => paths[image])),
    matchCount: group.length,
  }));
  const group = groups.get(choosePair(pairs, context)?.key ?? "");
  if (!group) return { kind: "choice", pairs };

  const { images } = group[0];
  const lines = controlPoints.filter(
    (point) => !point.isMatch && point.images.every((image) => images.includes(image)),
  );
  if (lines.length > 0) {
    context.warn(
      `control points that mark lines are not matches, and ${lines.length} of them were left out.`,
    );
  }
  const photos = images.map((image) => paths[image]);
  const accented = photos.find((path) => !isAscii(path));
  if (guessed && accented) context.warn(guessedEncodingWarning(accented));
  const points = pointSet(new Float64Array(group.flatMap((point) => point.coordinates)), 4);
  const sources = images.map((image) => all[image]);
  return { points, ...namingImages(withoutGuessedSizes(sources, points)) };
}

export function parseScript(text: string): {
  images: SourceImage[];
  controlPoints: ControlPoint[];
} {
  const images: SourceImage[] = [];
  const controlPoints: ControlPoint[] = [];
  const pairSizes = new Map<string, number>();
  for (const [number, untrimmed] of linesOf(text)) {
    const line = untrimmed.trim();
    if (/^i\s/.test(line)) images.push(parseImage(line, number, images));
    if (!/^c\s/.test(line)) continue;
    const point = parseControlPoint(line, number);
    const size = (pairSizes.get(point.images.join()) ?? 0) + 1;
    checkRowCount(size);
    pairSizes.set(point.images.join(), size);
    controlPoints.push(point);
  }
  return { images, controlPoints };
}

/** A value such as `v=0` is that of an earlier image. */
function parseImage(text: string, line: number, earlier: readonly SourceImage[]): SourceImage {
  const name = /\sn"([^"]*)"/.exec(text)?.[1];
  if (!name) throw new FormatError(`line ${line} is an image with no file name.`);
  const written = text.replace(/"[^"]*"/g, "").matchAll(/\s([a-z])(=?-?[\d.]\S*)/g);
  const fields = new Map(Array.from(written, ([, letter, value]) => [letter, value]));
  const parameters = HUGIN_PARAMETERS.flatMap((letter) => {
    const field = fields.get(letter);
    const value = field?.startsWith("=")
      ? earlier[Number(field.slice(1))]?.hugin?.[letter]
      : Number(field);
    return Number.isFinite(value) ? [[letter, value]] : [];
  });
  const size = statedSize(Number(fields.get("w")), Number(fields.get("h")));
  return { name, size, hugin: Object.fromEntries(parameters) };
}

function parseControlPoint(text: string, line: number): ControlPoint {
  const fields = new Map(text.split(/\s+/).map((field) => [field[0], field.slice(1)]));
  const [n, N, x, y, X, Y] = [..."nNxyXY"].map((letter) => {
    const value = Number(fields.get(letter) || NaN);
    if (Number.isFinite(value)) return value;
    throw new FormatError(`line ${line} is a control point with no number for ${letter}.`);
  });
  const isMatch = n !== N && Number(fields.get("t") ?? 0) === 0;
  return n < N
    ? { line, images: [n, N], coordinates: [x, y, X, Y], isMatch }
    : { line, images: [N, n], coordinates: [X, Y, x, y], isMatch };
}

/** By rising indices. Each group keeps the file's order. */
function groupByPair(
  matches: readonly ControlPoint[],
  imageCount: number,
): Map<string, ControlPoint[]> {
  const groups = new Map<string, ControlPoint[]>();
  const sorted = matches.toSorted((a, b) => a.images[0] - b.images[0] || a.images[1] - b.images[1]);
  for (const match of sorted) {
    const bad = match.images.find(
      (image) => !(Number.isInteger(image) && image >= 0 && image < imageCount),
    );
    if (bad !== undefined) {
      throw new FormatError(
        `line ${match.line} names image ${bad}, but the project has ${imageCount}, counted from 0.`,
      );
    }
    const key = match.images.join("-");
    const group = groups.get(key) ?? [];
    group.push(match);
    groups.set(key, group);
  }
  return groups;
}
