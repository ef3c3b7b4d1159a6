import { UsageError } from "./lib/core/messages/errors.ts";
import { readEvent } from "./lib/core/script/event.ts";
import { flag, ref } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { startLooking } from "./lib/images/plan/change.ts";
import { changeInputs, config } from "./lib/images/plan/inputs.ts";

export default await defineScript(import.meta, {
  description: "Decide which images a change affects, and say why.",
  token: "Fetches the history that a shallow checkout lacks.",
  inputs: {
    config,
    ...changeInputs,
    audit: flag("Fail when an image's build reads files that its declared paths do not cover."),
    tag: ref("Plan the release <image>/v<semver>. By default the pushed tag.", { placeholder: "TAG" }),
  },
  outputs: {
    matrix_json: "A list with one entry for each image to build.",
    has_builds: "Whether matrix_json has an entry.",
    is_release: "Whether the plan is for a release tag.",
    groups_matrix_json: "A list with one entry for each group to build.",
    has_group_builds: "Whether groups_matrix_json has an entry.",
    batches_json: "The entries of matrix_json in lists of at most 256, which is all that one matrix holds.",
    waves_json: "The entries of matrix_json in lists, each built after the one before, as depends_on requires.",
  },
  async run(options) {
    if (options.all && options.tag) throw new UsageError("--all builds every image and --tag releases one. Keep one.");
    const event = readEvent();
    const tag = options.tag ?? (options.all || options.audit ? undefined : event.tag);
    const looking = await startLooking({ ...options, tag }, event);
    return (await import("./lib/images/plan/plan-outputs.ts")).planOutputs({ ...options, tag }, event, looking);
  },
});
