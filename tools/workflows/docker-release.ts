import dockerTest from "../../scripts/docker-test.ts";
import docker from "./docker.ts";
import { call, inputsOf, isTrue, job, named, pick, run, workflow } from "./parts/basics.ts";
import { checkoutWhole } from "./parts/checkout.ts";
import { attestation, imageInputs, imageSecrets, orUsualRunner } from "./parts/images.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";

export default workflow(import.meta, {
  name: "Docker release of a workspace package",
  about: "Takes a Changesets tag through docker-test to a pushed image. A library's tag ends green with nothing built.",
  inputs: {
    ...inputsOf(dockerTest, "tag", "test_vars", "test_command", "port", "health_path", "timeout_seconds", "build_args"),
    node_version: nodeInput("for the tests"),
    ...pick(docker.inputs, "skip_arm64", "runner_amd64", "runner_arm64"),
    ...imageInputs,
  },
  secrets: {
    test_env: "Variables for the tests, as NAME=value lines or a JSON object.",
    ...pick(imageSecrets, "build_secrets", "registry_password", "extra_registry_password"),
  },
  jobs({ inputs, secrets }) {
    const machine = { "runs-on": orUsualRunner(inputs.runner_amd64) };

    // A job of its own, since the runner drops any output that contains one of the secrets' values, even `true`.
    const source = named("source", checkoutWhole({ ...inputs, lfs: false }, { ref: inputs.tag }));
    const found = named("service", run(dockerTest, { tag: inputs.tag, dry_run: true }));
    const resolve = job("resolve", {
      name: "Resolve",
      ...machine,
      timeout: 10,
      outputs: {
        ...pick(found.outputs, "should_build", "image_name", "image_tag", "dockerfile_path"),
        ...source.outputs,
      },
      steps: [source, found],
    });
    const service = resolve.outputs;

    const test = job("test", {
      name: "Test",
      needs: [resolve],
      if: isTrue(service.should_build),
      ...machine,
      timeout: 60,
      steps: [
        checkoutWhole(inputs, { ref: service.commit }),
        setUpNode(inputs.node_version),
        run(dockerTest, { ...inputs, ...secrets }),
      ],
    });

    const release = call("release", docker, {
      name: "Release",
      needs: [resolve, test],
      if: isTrue(service.should_build),
      with: {
        ...inputs,
        ...attestation(inputs),
        image_name: service.image_name,
        tag: service.image_tag,
        dockerfile: service.dockerfile_path,
        source_ref: service.commit,
      },
      secrets,
    });
    return [resolve, test, release];
  },
});
