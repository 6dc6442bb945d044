// The loops over a photo's cells: resampling, optical flow, superpixels, alignment and labelling.

export { alignSuperpixels } from "./pixels/alignment";
export { fitJacobians } from "./pixels/anchors";
export { refineBoundaries, upsampleLabels } from "./pixels/boundaries";
export { checkFlow } from "./pixels/check-flow";
export { cutGrid, gridGeodesics } from "./pixels/grid";
export { findFlow } from "./pixels/flow";
export { findGeodesics, solvePotts } from "./pixels/graph";
export { resampleColours } from "./pixels/image";
export { startScratch } from "./pixels/scratch";
export { findSuperpixels, linkSuperpixels, spreadOverCells } from "./pixels/superpixels";
export { compareVicinities } from "./pixels/vicinity";

// Exported so that they are not inlined: an engine optimises a function only between two calls of it.
export { visit } from "./pixels/alignment";
export { refineBoundaryRow, upsampleRow } from "./pixels/boundaries";
export { featureRow, refineRow, sampleRow, searchRow } from "./pixels/flow";
export { cutStep, sweepGeodesics } from "./pixels/grid";
export { sendMessages } from "./pixels/graph";
export { growSome } from "./pixels/superpixels";
export { compareVicinity } from "./pixels/vicinity";
