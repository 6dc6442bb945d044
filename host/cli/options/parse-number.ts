import { InvalidArgumentError } from "commander";

type Parse = (text: string) => number;

export function wholeNumber(least: number, most = 2 ** 31 - 1): Parse {
  return (text) => {
    const value = toNumber(text);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}

export function numberBetween(least: number, most: number): Parse {
  return (text) => {
    const value = toNumber(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Expected a number from ${least} to ${most}.`);
  };
}

function toNumber(text: string): number {
  return text.trim() === "" ? NaN : Number(text);
}
