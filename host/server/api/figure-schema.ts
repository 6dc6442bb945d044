import * as z from "zod";
import { type FigureView, MAX_FIGURE_SIDE } from "../../../core/formats/figure/view.ts";
import { wholesFrom } from "./row-schemas.ts";

const length = z.number().positive();
const rows = wholesFrom(0);
const label = z.int().min(0);
const rings = z.array(z.array(z.tuple([z.number(), z.number()])));

export const figureView: z.ZodType<FigureView> = z.object({
  longestSide: z.int().min(1).max(MAX_FIGURE_SIDE),
  stacked: z.boolean(),
  panes: z
    .array(
      z.object({
        region: z.object({ left: z.number(), top: z.number(), width: length, height: length }),
        scale: length,
        markerRadius: z.number().min(0),
        outlines: z.array(z.object({ label, rings })),
        tint: z.number().min(0).max(1),
        vectors: rows,
        epipolarLines: z.array(z.array(z.number()).length(3)),
      }),
    )
    .min(1)
    .max(2),
  hidden: z.array(label),
  current: label.nullable(),
  bordered: z.boolean(),
  dimmed: z.boolean(),
  lines: rows,
  highlighted: rows,
  warp: z
    .object({
      mode: z.enum(["blend", "difference"]),
      homography: z.array(z.number()).length(9),
      within: rings.optional(),
    })
    .nullable(),
});
