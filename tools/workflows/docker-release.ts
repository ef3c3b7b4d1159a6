import dockerTest from "../../scripts/docker-test.ts";
import docker from "./docker.ts";
import { call, input, inputsOf, isTrue, job, named, pick, run, workflow } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";
import { imageInputs, imageSecrets, orUsualRunner } from "./parts/images.ts";
import { ifGiven, setUpNode } from "./parts/languages.ts";

export default workflow(import.meta, {
  name: "Docker release",
  about: "Takes a Changesets tag through docker-test to a pushed image. A library's tag ends green with nothing built.",
  inputs: {
    ...inputsOf(dockerTest, "tag", "test_vars", "test_command", "port", "health_path", "timeout_seconds", "build_args"),
    node_version: input("Set up this Node for the tests."),
    ...pick(docker.inputs, "skip_arm64", "runner_amd64", "runner_arm64"),
    ...imageInputs,
  },
  secrets: {
    test_env: "Variables for the tests, as NAME=value lines or a JSON object.",
    ...pick(imageSecrets, "build_secrets", "registry_password"),
  },
  jobs({ inputs, secrets }) {
    const source = named("source", checkout({ ref: inputs.tag, submodules: "recursive" }));
    const tested = named("test", run(dockerTest, { ...inputs, ...secrets }));
    const test = job("test", {
      name: "Test",
      "runs-on": orUsualRunner(inputs.runner_amd64),
      timeout: 60,
      outputs: {
        ...pick(tested.outputs, "should_build", "image_name", "image_tag", "dockerfile_path"),
        ...source.outputs,
      },
      steps: [source, ifGiven(inputs.node_version, setUpNode), tested],
    });

    const service = test.outputs;
    const release = call("release", docker, {
      name: "Release",
      needs: [test],
      if: isTrue(service.should_build),
      with: {
        ...inputs,
        image_name: service.image_name,
        tag: service.image_tag,
        dockerfile: service.dockerfile_path,
        source_ref: service.commit,
      },
      secrets,
    });
    return [test, release];
  },
});
