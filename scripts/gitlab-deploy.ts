import { amount, dryRun, pairs, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Trigger a GitLab pipeline once, follow it, and end as it does.",
  inputs: {
    host: text("The GitLab server.", { default: "gitlab.com", placeholder: "HOST" }),
    "gitlab-project-id": text("The project's number or path.", { required: true, placeholder: "ID" }),
    ref: text("Its branch or tag. By default its default branch.", { placeholder: "REF" }),
    "environment-name": text("Reaches the pipeline as ENVIRONMENT_NAME.", { default: "development" }),
    variables: pairs("More variables for the pipeline."),
    "trigger-token": text("Starts the pipeline. Pass it by its variable."),
    "access-token": text("Reads pipelines and their variables. Pass it by its variable."),
    key: text("Calls with one key, environment and variables share one pipeline. By default the workflow run."),
    "timeout-minutes": amount("How long to follow it.", { default: "60" }),
    "dry-run": dryRun,
  },
  outputs: {
    status: "The pipeline's last status.",
    "pipeline-url": "Its address.",
    "pipeline-url-json": "The same for fromJSON, escaped so that it can leave a job in which the host is a secret.",
  },
  run: async (options) => (await import("./lib/delivery/deployments/gitlab.ts")).deploy(options),
});
