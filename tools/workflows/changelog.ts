import changelog from "../../scripts/changelog.ts";
import projectBoard from "../../scripts/project-board.ts";
import { appInputs, appSecrets, appToken, movingAppToken } from "./parts/app.ts";
import {
  described,
  expr,
  fail,
  input,
  inputOf,
  inputsOf,
  isSet,
  job,
  named,
  pick,
  run,
  token,
  when,
  workflow,
} from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";
import { isClosing, isDependabotsPull, isEvent, isOpenPull, isOwnPull } from "./parts/events.ts";
import type { Expression } from "./parts/expression.ts";
import { aggregate } from "./parts/results.ts";

const { check, dependabot, prepare, publish } = changelog.commands;

export default workflow(import.meta, {
  name: "Changelog",
  about: `Checks that pull requests add a changelog entry, prepares the release pull request on dispatch, and publishes it
    when it is merged.`,
  inputs: {
    ...inputsOf(check, "changelog-file", "release-branch-prefix", "skip-label"),
    ...inputsOf(prepare, "version", "tag-format", "base-branch", "test-workflow", "test-workflow-inputs"),
    ...inputsOf(publish, "floating-tags"),
    project: input("A Projects board whose merged work moves on with the release. By default the variable PROJECT."),
    "project-statuses": inputOf(projectBoard, "statuses"),
    ...appInputs,
  },
  secrets: { ...appSecrets, "project-token": "Writes to that board." },
  // A step's condition cannot read a secret.
  env: ({ secrets }) => ({ HAS_BOARD: isSet(secrets["project-token"]) }),
  jobs(context) {
    const { inputs, secrets } = context;
    const moveBoard = (stage: string, proof: Expression) =>
      when(
        expr`env.HAS_BOARD == 'true' && ${isSet(proof)}`,
        run(projectBoard, {
          stage,
          token: secrets["project-token"],
          project: expr`${inputs.project} || vars.PROJECT`,
          statuses: inputs["project-statuses"],
        }),
      );

    const pusher = appToken(context, { contents: "write", "pull-requests": "read" });
    const entry = named("entry", run(dependabot, { ...inputs, token: pusher.token }));
    const adding = job("dependabot", {
      name: "Add Dependabot's entry",
      if: expr`${isOpenPull} && ${isDependabotsPull} && ${isOwnPull}`,
      timeout: 15,
      permissions: { contents: "write", "pull-requests": "read" },
      outputs: pick(entry.outputs, "commit"),
      steps: [pusher, entry],
    });

    const validate = job("validate", {
      name: "Validate PR Changelog",
      needs: [adding],
      if: expr`!cancelled() && ${isOpenPull}`,
      timeout: 15,
      permissions: { contents: "read", "pull-requests": "read" },
      steps: [
        checkout({
          ref: expr`${adding.result} == 'success' && ${adding.outputs.commit} || ''`,
          // The root's files always come, so a changelog there needs nothing else.
          "sparse-checkout": expr`!contains(${inputs["changelog-file"]}, '/') && '.github' || ''`,
        }),
        run(check, { ...inputs, token }),
      ],
    });

    const validation = aggregate("validation", {
      name: "Changelog Validation",
      needs: [validate],
      if: expr`always() && (${isEvent("merge_group")} || (${isOpenPull}))`,
      steps: [
        when(
          expr`${isEvent("pull_request")} && ${validate.result} != 'success'`,
          fail("The changelog did not pass. See the job Validate PR Changelog."),
        ),
      ],
    });

    const proposer = movingAppToken(context, {
      contents: "write",
      "pull-requests": "write",
      actions: expr`${inputs["test-workflow"]} && 'write' || ''`,
    });
    const prepared = named("prepare", run(prepare, { ...inputs, token: proposer.token }));
    const preparing = job("prepare", {
      name: "Prepare the release",
      if: isEvent("workflow_dispatch"),
      timeout: 15,
      permissions: { actions: "write", contents: "write", "pull-requests": "write" },
      outputs: pick(prepared.outputs, "version", "pull-request-url"),
      steps: [proposer, prepared, moveBoard("release-prepared", prepared.outputs["pull-request-url"])],
    });

    const tagger = movingAppToken(context, { contents: "write", "pull-requests": "read" });
    const published = named("publish", run(publish, { ...inputs, token: tagger.token }));
    const publishing = job("publish", {
      name: "Publish the release",
      if: expr`${isClosing} && github.event.pull_request.merged &&
        startsWith(github.event.pull_request.head.ref, ${inputs["release-branch-prefix"]})`,
      timeout: 15,
      permissions: { contents: "write", "pull-requests": "read" },
      outputs: pick(published.outputs, "version", "tag", "release-url"),
      steps: [tagger, published, moveBoard("released", published.outputs.tag)],
    });
    return [adding, validate, validation, preparing, publishing];
  },
  outputs: ({ prepare, publish }) => ({
    ...prepare.outputs,
    ...publish.outputs,
    version: described(
      "The version that was prepared or published.",
      expr`${prepare.outputs.version} || ${publish.outputs.version}`,
    ),
  }),
});
