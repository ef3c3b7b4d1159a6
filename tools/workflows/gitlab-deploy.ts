import { described, expr, input, job, named, pick, workflow } from "./parts/basics.ts";
import { gitlabInputs, gitlabSecrets, runPipeline } from "./parts/gitlab.ts";

export default workflow(import.meta, {
  name: "GitLab deployment",
  about: "Deploys one environment through a GitLab pipeline, and ends as that does.",
  inputs: {
    ...gitlabInputs,
    "environment-name": input("The GitHub environment to record it in, and to take secrets from.", "development"),
  },
  secrets: gitlabSecrets,
  jobs(context) {
    const environment = context.inputs["environment-name"];
    const pipeline = named("deploy", runPipeline(context));
    return [
      job("deploy", {
        name: `Deploy to ${environment}`,
        environment,
        timeout: 360,
        outputs: pick(pipeline.outputs, "pipeline-url-json"),
        steps: [pipeline],
      }),
    ];
  },
  outputs: ({ deploy }) => ({
    "pipeline-url": described(
      "The pipeline's address.",
      expr`fromJSON(${deploy.outputs["pipeline-url-json"]} || '""')`,
    ),
  }),
});
