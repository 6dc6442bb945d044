import { InputError } from "../input-error.ts";
import type { PairDocument } from "./document.ts";

/** What the user may say of the cameras. What is left out stays as it is. */
export type CameraFacts = Partial<Pick<PairDocument, "focal" | "principalPoints">>;

/** Pixels. Anything outside is a slip of the hand, and would only overflow the algebra. */
const FOCAL_RANGE = { least: 1e-3, most: 1e7 };

export function setCameras(document: PairDocument, facts: CameraFacts): PairDocument {
  const { focal = document.focal, principalPoints = document.principalPoints } = facts;
  const isSame = `${focal};${principalPoints}` === `${document.focal};${document.principalPoints}`;
  return isSame ? document : { ...document, focal, principalPoints };
}

/** One focal length for both views, or one for each. Null if the numbers are neither. */
export function focalFrom(numbers: readonly number[]): PairDocument["focal"] {
  const isSound = numbers.every((it) => it >= FOCAL_RANGE.least && it <= FOCAL_RANGE.most);
  const [first, second = first] = numbers;
  return isSound && [1, 2].includes(numbers.length) ? [first, second] : null;
}

/** Pixels. No camera's focal length is shorter, so a smaller number after a comma is a fraction. */
const SHORTEST_FOCAL = 100;

/**
 * Reads one or two focal lengths as people type them: "1379,74", "1,380", "1400, 1650". A string
 * says why it cannot.
 */
export function readTypedFocal(text: string): NonNullable<PairDocument["focal"]> | string {
  const parts = text
    .trim()
    .replace(/\s*px$/i, "")
    .replace(/(?<![\d.,])(\d{1,2})[\s'’](?=\d{3}(?!\d))/g, "$1")
    .split(/\s*;\s*|,?\s+/);
  const readings = parts.map(readingsOf);
  const open = readings.find((each) => each.length > 1);
  if (open) {
    const [one, two] = open.map((numbers) => numbers.join(", "));
    return `That could be one focal length or two. Type ${one} for one, or ${two} for two.`;
  }
  return (
    focalFrom(readings.flat(2)) ??
    "A focal length is a number of pixels, such as 1400, or one for each photo: 1400, 1650."
  );
}

/** The lists of numbers that a word without spaces may mean. */
function readingsOf(word: string): number[][] {
  const grouped = /^([1-9]\d?)([.,])(\d{3})(?:(?!\2)[.,](\d+))?$/.exec(word);
  if (grouped) return [[Number(`${grouped[1]}${grouped[3]}.${grouped[4] ?? 0}`)]];
  const split = /^(\d+),(\d+)$/.exec(word);
  if (!split) return [numbersIn(word)];
  const [first, second] = [Number(split[1]), Number(split[2])];
  const decimal = [Number(word.replace(",", "."))];
  if (Math.min(first, second) < SHORTEST_FOCAL || split[2].startsWith("0")) return [decimal];
  const isPair = split[2].length === 4 && split[1].length === 4;
  return isPair || first === second ? [[first, second]] : [decimal, [first, second]];
}

/** x and y for both views, or for each in turn. Null if the numbers are neither. */
export function principalPointsFrom(numbers: readonly number[]): PairDocument["principalPoints"] {
  const [x, y, u = x, v = y] = numbers;
  const isSound = [2, 4].includes(numbers.length) && numbers.every(Number.isFinite);
  return isSound
    ? [
        [x, y],
        [u, v],
      ]
    : null;
}

/** Numbers with commas or spaces between them. Anything else in the text gives NaN. */
export function numbersIn(text: string): number[] {
  return text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map((part) => (part === "" ? NaN : Number(part)));
}

/** What a program's options say of the cameras, or null if nothing. */
export function camerasFrom(
  options: {
    readonly focal?: number | readonly number[];
    readonly principalPoint?: readonly number[];
  },
  dimension: number,
): Required<CameraFacts> | null {
  const { focal: given = null, principalPoint: centre = null } = options;
  if (given === null && centre === null) return null;
  if (dimension !== 4)
    throw new InputError("focal and principalPoint are for matches: rows of 4 numbers.");
  const focal = given === null ? null : focalFrom([given].flat());
  if (given !== null && !focal)
    throw new InputError("Expected focal to be a number above 0, or two.");
  const principalPoints = centre && principalPointsFrom([centre].flat(2));
  if (centre && !principalPoints)
    throw new InputError("Expected principalPoint to be 2 or 4 numbers.");
  return { focal, principalPoints };
}
