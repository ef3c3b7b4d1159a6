import type { RunEvent } from "../../core/script/event.ts";
import type { Looking } from "./change.ts";
import { wavesOf } from "./dependencies.ts";
import { batchesOf, matrixOf } from "./matrix.ts";
import { makePlan, type PlanOptions } from "./plan.ts";
import { explain } from "./plan-report.ts";

export async function planOutputs(options: PlanOptions, event: RunEvent, looking: Looking) {
  const plan = await makePlan(options, event, looking);
  const images = matrixOf(plan, "images", { tag: plan.tag });
  const groups = matrixOf(plan, "groups", { tag: plan.tag });
  return {
    outputs: {
      matrix_json: images,
      has_builds: images.length > 0,
      is_release: options.tag !== undefined,
      groups_matrix_json: groups,
      has_group_builds: groups.length > 0,
      batches_json: batchesOf(images),
      waves_json: wavesOf(images),
    },
    ...explain(plan),
  };
}
