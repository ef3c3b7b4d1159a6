import images from "../../scripts/images.ts";
import { MOST_WAVES } from "../../scripts/lib/images/plan/inputs.ts";
import oneImage from "./images-one.ts";
import { receiveAll, temporary } from "./parts/artifacts.ts";
import {
  call,
  expr,
  fail,
  input,
  inputsOf,
  isTrue,
  job,
  named,
  pick,
  run,
  token,
  when,
  workflow,
} from "./parts/basics.ts";
import { checkoutCode } from "./parts/checkout.ts";
import { mapValues } from "./parts/expression.ts";
import { attestation, imageInputs, imageSecrets, suiteInputs } from "./parts/images.ts";
import type { Job } from "./parts/job.ts";
import { signIn, signInEnv, signInInputs, signInToExtras } from "./parts/registry.ts";
import { aggregate } from "./parts/results.ts";
import { runner } from "./parts/workflow.ts";

const { start, collect } = images.commands;

export default workflow(import.meta, {
  name: "Images",
  about:
    "Plans, builds, tests and tags every image that a change affects. An image's own fields win over the inputs here.",
  inputs: {
    ...inputsOf(start, "config", "all"),
    base: input(
      "On a branch, build only what changed since this, such as last-success. By default a branch builds everything.",
    ),
    ...inputsOf(start, "reuse", "max_age_days", "salt", "platforms", "pull_request_platforms", "floating_tags", "scan"),
    runs_on: { ...runner, description: "The runner for the plan and the aggregate check." },
    ...imageInputs,
    ...suiteInputs,
  },
  secrets: imageSecrets,
  env: signInEnv,
  jobs(context) {
    const { inputs, secrets } = context;
    const started = named("start", run(start, { ...inputs, token }));
    // Only reuse reads the registry and what a build would read, and sets tags from here.
    const forReuse = [...signIn(context).steps, signInToExtras(context)];
    const code = {
      lfs: expr`${inputs.reuse} && ${inputs.lfs}`,
      submodules: expr`${inputs.reuse} && (${inputs.submodules} || 'recursive') || 'false'`,
    };
    const planning = job("plan", {
      name: "Plan",
      "runs-on": inputs.runs_on,
      timeout: 30,
      permissions: { actions: "read", contents: "read", "id-token": "write", packages: "write" },
      outputs: started.outputs,
      steps: [checkoutCode(code), ...forReuse.map((step) => when(inputs.reuse, step)), started],
    });
    const { waves_json, has_builds, planned_json, severities } = planning.outputs;
    const entriesOf = (wave: number) => expr`fromJSON(${waves_json} || '[]')[${wave}]`;
    const ownOrShared = mapValues(signInInputs, (_, name) => expr`matrix.${name} || ${inputs[name]}`);

    const waves: Job<`wave-${number}`>[] = [];
    for (let at = 0; at < MOST_WAVES; at++) {
      // Each wave waits for the one before, whatever came of it: an image fails only when a base of its own did.
      const follows = expr`!cancelled() && ${planning.result} == 'success' && toJSON(${entriesOf(at)}) != 'null'`;
      const wave = call(`wave-${at}`, oneImage, {
        name: expr`matrix.image_name`,
        needs: [planning, ...waves.slice(-1)],
        if: at ? follows : isTrue(has_builds),
        matrix: { include: expr`${entriesOf(at)} || fromJSON('[{}]')` },
        with: { entry: expr`toJSON(matrix)`, severities, ...inputs, ...ownOrShared, ...attestation(inputs) },
        secrets,
      });
      waves.push(wave);
    }

    const passed = expr`${planning.result} == 'success' && !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled')`;
    const collected = named(
      "collect",
      run(collect, { planned: planned_json, result_dir: temporary("results"), passed }),
    );
    const check = aggregate("images", {
      name: "Images",
      needs: [planning, ...waves],
      "runs-on": inputs.runs_on,
      outputs: collected.outputs,
      steps: [
        when(isTrue(has_builds), receiveAll("result-*", temporary("results"))),
        when(expr`${planning.result} == 'success'`, collected),
        when(expr`!(${passed})`, fail("Not every planned image was built, tested and tagged.")),
      ],
    });
    return [planning, ...waves, check];
  },
  outputs: ({ images: { outputs } }) => pick(outputs, "images_json"),
});
