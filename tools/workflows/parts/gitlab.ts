import gitlabDeploy from "../../../scripts/gitlab-deploy.ts";
import { inputOf, inputsOf } from "./inputs.ts";
import { run } from "./step.ts";
import type { Context } from "./workflow.ts";

export const gitlabInputs = {
  ...inputsOf(gitlabDeploy, "gitlab-project-id"),
  "gitlab-ref": inputOf(gitlabDeploy, "ref"),
  ...inputsOf(gitlabDeploy, "variables", "timeout-minutes"),
};

export const gitlabSecrets = {
  DEPLOY_HOST: "The GitLab server. By default gitlab.com.",
  DEPLOY_TRIGGER_TOKEN: "Starts the pipeline. The environment's secret of this name wins.",
  DEPLOY_ACCESS_TOKEN: "Reads pipelines and their variables. The environment's secret of this name wins.",
};

type GitlabContext = Context<keyof typeof gitlabInputs | "environment-name", keyof typeof gitlabSecrets>;

export const runPipeline = ({ inputs, secrets }: GitlabContext, variables = `${inputs.variables}`) =>
  run(gitlabDeploy, {
    ...inputs,
    variables,
    ref: inputs["gitlab-ref"],
    host: secrets.DEPLOY_HOST,
    "trigger-token": secrets.DEPLOY_TRIGGER_TOKEN,
    "access-token": secrets.DEPLOY_ACCESS_TOKEN,
  });
