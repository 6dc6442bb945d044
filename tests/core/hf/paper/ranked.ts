import { line } from "../../../../core/geometry/line.ts";
import { PaperKernel, withPaperKernels } from "../../../../core/kernels/paper-kernel.ts";
import { pointSet } from "../../../../core/points.ts";

/** The ranking of these squared residuals. It holds until the next, which finds its leavings. */
export function ranked(squared: ArrayLike<number>) {
  return withPaperKernels(() => {
    const kernel = new PaperKernel(line, pointSet(new Float64Array(2 * squared.length), 2));
    kernel.squared.set(squared);
    return kernel.rank(squared.length);
  });
}
