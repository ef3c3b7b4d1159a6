import artifacts from "../../scripts/artifacts.ts";
import { handOver, temporary } from "./parts/artifacts.ts";
import { described, expr, input, inputsOf, job, run, workflow } from "./parts/basics.ts";
import { checkoutWhole, codeInputs } from "./parts/checkout.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";
import { retentionInput } from "./parts/signing.ts";

const { build } = artifacts.commands;

export default workflow(import.meta, {
  name: "Build artifacts",
  about: "Runs a build script, and keeps what it made as a workflow artifact. It has neither a key nor an identity.",
  inputs: {
    ...inputsOf(build, "build-script", "working-directory", "gh-artifact-directory", "build-env"),
    "node-version": nodeInput("for the build"),
    "gh-artifact-name": input("The workflow artifact to make.", "build-artifacts"),
    ...retentionInput,
    "gh-source-path": input("Check the source out into this folder."),
    "gh-source-repository": input("Build this public repository instead."),
    "gh-source-ref": input("Build this branch, tag or commit instead."),
    ...codeInputs,
  },
  jobs({ inputs }) {
    const name = inputs["gh-artifact-name"];
    const source = {
      repository: expr`${inputs["gh-source-repository"]} || github.repository`,
      ref: inputs["gh-source-ref"],
      path: inputs["gh-source-path"],
    };
    return [
      job("build", {
        name: "Build",
        timeout: 240,
        outputs: { "gh-artifact-name": described("The artifact that was made.", name) },
        steps: [
          checkoutWhole(inputs, source),
          setUpNode(inputs["node-version"]),
          run(build, { ...inputs, target: temporary("leg") }),
          handOver(name, temporary("leg/default"), inputs["gh-retention-days"]),
        ],
      }),
    ];
  },
  outputs: ({ build }) => build.outputs,
});
