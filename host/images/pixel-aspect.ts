/** The shape of a photo's pixels, which video frames record in JFIF's density or PNG's pHYs. */

/** Within this share of square, the two densities differ only by their rounding. */
const ROUNDING = 0.01;
/** No video or anamorphic lens stretches more, so a larger ratio is a mistake. */
const MAX_STRETCH = 2.5;

/** A stored pixel's width over its height. Undefined if it is square, or the file does not say. */
export function pixelAspectIn(bytes: Uint8Array): number | undefined {
  const { x, y, hasUnit } = densitiesIn(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  // With a unit they are pixels for each length. Without one, FFmpeg writes the pixel's own sides.
  const aspect = hasUnit ? y / x : x / y;
  const stretch = Math.max(aspect, 1 / aspect);
  return stretch > 1 + ROUNDING && stretch < MAX_STRETCH ? aspect : undefined;
}

function densitiesIn(file: Buffer): { x: number; y: number; hasUnit: boolean } {
  const text = (at: number): string => file.toString("latin1", at, at + 4);
  if (text(0) === "\xff\xd8\xff\xe0" && text(6) === "JFIF" && file.length >= 18) {
    return { x: file.readUInt16BE(14), y: file.readUInt16BE(16), hasUnit: file[13] > 0 };
  }
  for (
    let at = 8;
    text(0) === "\x89PNG" && at + 17 <= file.length && text(at + 4) !== "IDAT";
    at += 12 + file.readUInt32BE(at)
  ) {
    if (text(at + 4) !== "pHYs") continue;
    return {
      x: file.readUInt32BE(at + 8),
      y: file.readUInt32BE(at + 12),
      hasUnit: file[at + 16] > 0,
    };
  }
  return { x: 1, y: 1, hasUnit: false };
}
