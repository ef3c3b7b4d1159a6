import { readEvent } from "./lib/core/script/event.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { changeInputs, config } from "./lib/images/plan/inputs.ts";
import { matrixOf } from "./lib/images/plan/matrix.ts";
import { makePlan } from "./lib/images/plan/plan.ts";
import { explain } from "./lib/images/plan/plan-report.ts";

export default await defineScript(import.meta, {
  description: "List the images that a change affects, as plan does but without tags or releases.",
  token: "Fetches the history that a shallow checkout lacks.",
  inputs: { config, ...changeInputs },
  outputs: {
    matrix_json: "A list with one entry for each image to build.",
    has_images: "Whether matrix_json has an entry.",
  },
  async run(options) {
    const plan = await makePlan(options, readEvent());
    const images = matrixOf(plan, "images");
    return { outputs: { matrix_json: images, has_images: images.length > 0 }, ...explain(plan) };
  },
});
