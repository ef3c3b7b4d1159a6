import artifacts from "../../scripts/artifacts.ts";
import { receive } from "./parts/artifacts.ts";
import { input, inputsOf, job, named, pick, run, workflow } from "./parts/basics.ts";
import { buildName, deployInputs, deploySecrets } from "./parts/signing.ts";

const { deploy } = artifacts.commands;

export default workflow(import.meta, {
  name: "Deploy artifacts",
  about: "Deploys the files of a workflow artifact to Artifactory, with a build-info.",
  inputs: {
    "gh-artifact-name": input("The workflow artifact to deploy.", "signed-artifacts"),
    ...deployInputs,
    ...inputsOf(deploy, "dry-run"),
  },
  secrets: deploySecrets,
  jobs({ inputs, secrets }) {
    const deployed = named("deploy", run(deploy, { ...inputs, ...secrets, source: "files", ...buildName(inputs) }));
    return [
      job("deploy", {
        name: "Deploy",
        timeout: 120,
        permissions: { contents: "read", "id-token": "write" },
        outputs: pick(deployed.outputs, "jf-build-id"),
        steps: [receive(inputs["gh-artifact-name"], "files"), deployed],
      }),
    ];
  },
  outputs: ({ deploy }) => deploy.outputs,
});
