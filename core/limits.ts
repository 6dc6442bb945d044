export const MAX_PHOTO_PIXELS = 200_000_000;
export const MAX_POINTS = 200_000;
export const MAX_UNPACKED_BYTES = 2 ** 31;

/** A mask holds 16 bits for a pixel, and a column of larger numbers holds ids or scores. */
export const MAX_LABEL = 65_535;
