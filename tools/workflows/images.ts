import { MOST_WAVES } from "../../scripts/lib/images/plan/inputs.ts";
import image from "./image.ts";
import { call, expr, fail, input, isTrue, notice, pick, when, workflow } from "./parts/basics.ts";
import { mapValues } from "./parts/expression.ts";
import { attestation, imageInputs, imageSecrets, suiteInputs } from "./parts/images.ts";
import type { Job } from "./parts/job.ts";
import { signInInputs } from "./parts/registry.ts";
import { aggregate } from "./parts/results.ts";
import { runner } from "./parts/workflow.ts";
import plan from "./plan.ts";

export default workflow(import.meta, {
  name: "Images",
  about:
    "Plans, builds, tests and tags every image that a change affects. An image's own fields win over the inputs here.",
  inputs: {
    ...pick(plan.inputs, "config", "all"),
    base: input(
      "On a branch, build only what changed since this, such as last-success. By default a branch builds everything.",
    ),
    runs_on: { ...runner, description: "The runner for the plan and the aggregate check." },
    ...imageInputs,
    ...suiteInputs,
  },
  secrets: imageSecrets,
  jobs({ inputs, secrets }) {
    const planning = call("plan", plan, { name: "Plan", with: inputs });
    const { waves_json, has_builds, has_group_builds } = planning.outputs;
    const entriesOf = (wave: number) => expr`fromJSON(${waves_json} || '[]')[${wave}]`;
    const ownOrShared = mapValues(signInInputs, (_, name) => expr`matrix.${name} || ${inputs[name]}`);

    const waves: Job[] = [];
    for (let at = 0; at < MOST_WAVES; at++) {
      // Each wave waits for the one before, whatever came of it: an image fails only when a base of its own did.
      const follows = expr`!cancelled() && ${planning.result} == 'success' && toJSON(fromJSON(${waves_json})[${at}]) != 'null'`;
      const wave = call(`wave-${at}`, image, {
        name: expr`matrix.image_name`,
        needs: [planning, ...waves.slice(-1)],
        if: at ? follows : isTrue(has_builds),
        matrix: { include: expr`${entriesOf(at)} || fromJSON('[{}]')` },
        with: { entry: expr`toJSON(matrix)`, ...inputs, ...ownOrShared, ...attestation(inputs) },
        secrets,
      });
      waves.push(wave);
    }

    const check = aggregate("images", {
      name: "Images",
      needs: [planning, ...waves],
      "runs-on": inputs.runs_on,
      steps: [
        when(
          expr`${planning.result} != 'success' || contains(needs.*.result, 'failure') || contains(needs.*.result, 'cancelled')`,
          fail("Not every planned image was built, tested and tagged."),
        ),
        when(
          expr`toJSON(${entriesOf(MOST_WAVES)}) != 'null'`,
          fail(`depends_on is more than ${MOST_WAVES} images deep, and the deeper ones were not built.`),
        ),
        when(
          isTrue(has_group_builds),
          notice("Groups are planned too. This workflow builds images alone; call plan.yaml for groups_matrix_json."),
        ),
      ],
    });
    return [planning, ...waves, check];
  },
});
