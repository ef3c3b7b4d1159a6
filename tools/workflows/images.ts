import images from "../../scripts/images.ts";
import { count } from "../../scripts/lib/core/messages/words.ts";
import { MOST_WAVES } from "../../scripts/lib/images/plan/inputs.ts";
import oneImage from "./images-one.ts";
import { handOver, receive, receiveAll, temporary } from "./parts/artifacts.ts";
import {
  call,
  expr,
  fail,
  input,
  inputsOf,
  isSet,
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
import { type Expression, mapValues } from "./parts/expression.ts";
import {
  attestation,
  imageInputs,
  installCosign,
  PLAN_ARTIFACT,
  pipelineSecrets,
  RESULT_ARTIFACT,
  suiteInputs,
} from "./parts/images.ts";
import type { Job } from "./parts/job.ts";
import { credentialsOf, signIn, signInEnv, signInInputs, signInToExtras } from "./parts/registry.ts";
import { aggregate } from "./parts/results.ts";
import { runner } from "./parts/workflow.ts";

const { requirements, start, collect } = images.commands;

export default workflow(import.meta, {
  name: "Images",
  about:
    "Plans, builds, tests and tags every image that a change affects. An image's own fields win over the inputs here.",
  inputs: {
    ...inputsOf(start, "config", "all"),
    base: input(
      "On a branch, build only what changed since this, such as last-success. By default a branch builds everything.",
    ),
    ...inputsOf(
      start,
      "reuse",
      "max_age_days",
      "salt",
      "platforms",
      "pull_request_platforms",
      "floating_tags",
      "scan",
      "variables",
    ),
    runs_on: { ...runner, description: "The runner for the plan and the aggregate check." },
    ...imageInputs,
    ...suiteInputs,
  },
  secrets: pipelineSecrets,
  // A step's condition cannot ask for a secret.
  env: ({ secrets }) => ({ ...signInEnv(), HAS_SOURCE_TOKEN: isSet(secrets.source_token) }),
  jobs(context) {
    const { inputs, secrets } = context;
    const settings = { ...inputs, credentials: credentialsOf(inputs, secrets) };
    const { cosign_private_key, cosign_password } = secrets;
    const started = named(
      "start",
      run(start, { ...settings, cosign_private_key, cosign_password, token, plan_dir: temporary("plan") }),
    );
    const planArtifact = (id: Expression) => `${PLAN_ARTIFACT}-${id}`;

    // Only reuse reads the registry and what a build would read, and sets tags from here.
    const lfs = expr`${inputs.reuse} && ${inputs.lfs}`;
    const submodules = expr`${inputs.submodules} || 'recursive'`;
    const hasOwnToken = expr`env.HAS_SOURCE_TOKEN == 'true'`;
    const required = named("requirements", run(requirements, settings));
    const forReuse = [
      // That token may be for source_repo alone, so it is used here only where there are submodules to read.
      when(
        expr`${hasOwnToken} && hashFiles('.gitmodules') != ''`,
        checkoutCode({ lfs, submodules }, { token: secrets.source_token }),
      ),
      required,
      ...signIn(context, { hosts: required.outputs.hosts, logins: secrets.registry_logins }).steps,
      signInToExtras(context),
      when(isTrue(required.outputs.signs), installCosign),
    ];
    const planning = job("plan", {
      name: "Plan",
      "runs-on": inputs.runs_on,
      timeout: 30,
      permissions: { actions: "read", contents: "read", "id-token": "write", packages: "write" },
      outputs: pick(started.outputs, "waves_json", "has_builds", "plan_id"),
      steps: [
        checkoutCode({ lfs, submodules: expr`${inputs.reuse} && !${hasOwnToken} && ${submodules} || 'false'` }),
        ...forReuse.map((step) => when(inputs.reuse, step)),
        started,
        handOver(planArtifact(started.outputs.plan_id), temporary("plan")),
      ],
    });
    const { waves_json, has_builds, plan_id } = planning.outputs;
    const entriesOf = (wave: number) => expr`fromJSON(${waves_json} || '[]')[${wave}]`;
    const ownOrShared = mapValues(signInInputs, (_, name) => expr`matrix.${name} || ${inputs[name]}`);

    const waves: Job<`wave-${number}`>[] = [];
    for (let at = 0; at < MOST_WAVES; at++) {
      // Each wave waits for the one before, whatever came of it: an image fails only when a base of its own did.
      const follows = expr`!cancelled() && ${planning.result} == 'success' && toJSON(${entriesOf(at)}) != 'null'`;
      const entries = expr`${entriesOf(at)} || fromJSON('[{"image_name": ""}]')`;
      const wave = call(`wave-${at}`, oneImage, {
        // A skipped job shows an expression in its name as it is typed. To a plain name GitHub adds the matrix's own axis.
        name: at ? `Image on ${count(at, "base")}` : "Image",
        needs: [planning, ...waves.slice(-1)],
        if: at ? follows : isTrue(has_builds),
        matrix: { image_name: expr`(${entries}).*.image_name`, include: entries },
        with: { entry: expr`toJSON(matrix)`, ...inputs, ...ownOrShared, ...attestation(inputs) },
        secrets,
      });
      waves.push(wave);
    }

    const hasPlan = expr`${planning.result} == 'success'`;
    const noneFailed = expr`!contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled')`;
    // A run that is cancelled between two waves leaves the later one skipped, as if it had been empty.
    const passed = waves
      .map(({ result }, at) => expr`${result} == 'success' || toJSON(${entriesOf(at)}) == 'null'`)
      .reduce((all, each) => expr`${all} && ${each}`, expr`${hasPlan} && ${noneFailed}`);
    const collected = named("collect", run(collect, { result_dir: temporary("results"), passed }));
    const check = aggregate("images", {
      name: "Images",
      needs: [planning, ...waves],
      "runs-on": inputs.runs_on,
      outputs: collected.outputs,
      steps: [
        when(hasPlan, receive(planArtifact(plan_id), temporary("results"))),
        when(isTrue(has_builds), receiveAll(`${RESULT_ARTIFACT}-*`, temporary("results"))),
        when(hasPlan, collected),
        when(expr`!(${passed})`, fail("Not every planned image was built, tested and tagged.")),
      ],
    });
    return [planning, ...waves, check];
  },
  outputs: ({ images: { outputs } }) => pick(outputs, "images_json"),
});
