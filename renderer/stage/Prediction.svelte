<!-- A model's prediction for a point's partner: the transferred point for H, the epipolar line for F. -->
<script lang="ts">
  import { homographyFrom } from "../../core/project/predict.ts";
  import type { FittedModel } from "../../core/geometry/fitted-model.ts";
  import type { ModelName } from "../../core/geometry/model-name.ts";
  import { epipolarLine, transfer } from "../../core/geometry/two-view.ts";
  import type { PhotoPoint } from "../state/pointing.svelte.ts";
  import { crosshair, polyline } from "./paths.ts";
  import type { Projection } from "../state/projection.ts";
  import EdgedPath from "./EdgedPath.svelte";

  interface Props {
    model: ModelName;
    fitted: FittedModel;
    colour: string;
    from: PhotoPoint;
    /** That of the other view. */
    projection: Projection;
  }

  const { model, fitted, colour, from, projection }: Props = $props();
</script>

{#if model === "homography"}
  {@const at = projection.toScreen(transfer(homographyFrom(from.view, fitted), ...from.point))}
  <EdgedPath kind="expected" path={crosshair(at, 4, 15)} {colour} />
{:else if model === "fundamental"}
  {@const line = epipolarLine(fitted.parameters, ...from.point, from.view)}
  <EdgedPath kind="expected" path={polyline(projection.lineOnScreen(line))} {colour} />
{/if}
