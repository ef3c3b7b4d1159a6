import { dryRun, list, positive, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Start a workflow for each release that a run has tagged, which the run's own token cannot do.",
  token: "Reads the run and starts the workflow.",
  inputs: {
    workflow: text("The file of the workflow to start. It needs a workflow_dispatch trigger.", {
      required: true,
      placeholder: "FILE",
    }),
    tags: list("Only tags that pass one of these filters, as in a workflow's own.", { default: "**" }),
    "run-id": positive("The run. By default the event's."),
    "dry-run": dryRun,
  },
  outputs: { tags: "A list of the tags for which the workflow was started." },
  run: async (options) => (await import("./lib/releases/publishing/relay.ts")).relayRelease(options),
});
