import type { Labelling } from "./labelling.ts";

/** A shadow has this share of its rows within this many scales of one larger structure. */
const SHARE = 0.8;
const SCALES = 4;

/**
 * Removes the structures that lie within a larger one's noise. Among dense outliers a curve keeps
 * only the middle of its band, and with thousands of points the flanks pay for a thin curve of
 * their own. It knows nothing of pins, so it must come before them.
 */
export function removeShadows(labelling: Labelling): void {
  for (let shadow = findShadow(labelling); shadow; shadow = findShadow(labelling)) {
    labelling.remove(shadow);
  }
}

function findShadow(labelling: Labelling): number | undefined {
  const order = labelling.bySize();
  return order.find((small, place) => {
    const rows = labelling.rowsOf(small);
    return order.slice(place + 1).some((large) => {
      const { parameters, scale } = labelling.structure(large);
      const squared = labelling.problem.kernel.measure(parameters);
      return (
        rows.filter((row) => squared[row] < (SCALES * scale) ** 2).length > SHARE * rows.length
      );
    });
  });
}
