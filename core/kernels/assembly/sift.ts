// The hot loops of SIFT (Lowe, IJCV 2004), over one memory that holds the scale space.
// Layers are 16-bit samples within ±2^14, so that the sum or the difference of two fits in 16 bits.
// Each call does one row or one keypoint: an engine swaps in optimised code only between calls.
export { blurRow } from "./sift/blur";
export { describe } from "./sift/descriptor";
export { orientationHistogram, peakOrientations } from "./sift/orientation";
export { findExtrema } from "./sift/extrema";
export { blurAcross, blurDown, toFloats } from "./sift/float-blur";
export { refinePeak } from "./sift/peak";
