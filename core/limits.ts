export const MAX_PHOTO_PIXELS = 200_000_000;
export const MAX_POINTS = 200_000;
export const MAX_UNPACKED_BYTES = 2 ** 31;
