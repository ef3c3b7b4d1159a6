import dockerBuild from "../../scripts/docker-build.ts";
import docker from "./docker.ts";
import integrationTest from "./integration-test.ts";
import { temporary } from "./parts/artifacts.ts";
import { call, expr, isSet, job, required, run, token, uses, workflow } from "./parts/basics.ts";
import { isEvent } from "./parts/events.ts";
import { attestation, imageInputs, imageSecrets, orUsualRunner, suiteInputs } from "./parts/images.ts";
import { signIn, signInEnv, signInToExtras } from "./parts/registry.ts";

/** The entry's fields that are inputs of docker.yaml under the same name. */
const TEXTS = [
  ...(["image_name", "tag", "mode", "context", "dockerfile", "target", "build_args", "env", "bake_file"] as const),
  ...(["set", "ko_working_directory", "ko_importpath", "ko_go_version_file", "runner_amd64", "runner_arm64"] as const),
  ...(["source_repo", "source_ref", "built_bases", "build_contexts"] as const),
] satisfies (keyof typeof docker.inputs)[];

export default workflow(import.meta, {
  name: "Image of a plan's entry",
  about: `Takes one entry of a plan through its build and its suites, and only then gives it its tag.`,
  inputs: { entry: required("One entry of plan's matrix_json, as JSON."), ...imageInputs, ...suiteInputs },
  secrets: imageSecrets,
  env: signInEnv,
  jobs(context) {
    const { inputs, secrets } = context;
    const field = (name: string) => expr`fromJSON(${inputs.entry}).${name}`;
    const text = (name: string) => expr`${field(name)} || ''`;
    // An entry may hold a switch as text.
    const isOn = (name: string) => expr`format('{0}', ${field(name)}) == 'true'`;

    const refusal = job("refusal", {
      name: "Not for this workflow",
      if: field("pipeline_only"),
      "runs-on": orUsualRunner(field("runner_amd64")),
      timeout: 5,
      steps: [
        {
          run: 'echo "::error::Only images.yaml acts on the fields $FIELDS. Call that for this image." && exit 1',
          env: { FIELDS: field("pipeline_only") },
        },
      ],
    });

    const build = call("build", docker, {
      name: "Build",
      if: expr`!${field("pipeline_only")}`,
      with: {
        ...inputs,
        ...attestation(inputs),
        ...Object.fromEntries(TEXTS.map((name) => [name, text(name)])),
        push: expr`format('{0}', ${field("push")}) != 'false'`,
        skip_arm64: isOn("skip_arm64"),
        sbom: isOn("sbom"),
        defer_tag: true,
      },
      secrets,
    });

    const test = call("test", integrationTest, {
      name: "Test",
      needs: [build],
      with: {
        ...inputs,
        image: build.outputs.image_ref,
        image_artifact: build.outputs.image_artifact,
        image_name: text("image_name"),
        reference_image: text("reference_image"),
        source_repo: text("source_repo"),
        source_ref: build.outputs.source_commit,
        suites: expr`toJSON(${field("tests")})`,
        test_context: expr`${field("test_context")} || ${field("context")} || ${text("ko_working_directory")}`,
        runs_on: text("runner_amd64"),
      },
      secrets,
    });

    const release = job("release", {
      name: "Tag",
      needs: [build, test],
      if: isSet(build.outputs.digest),
      "runs-on": orUsualRunner(field("runner_amd64")),
      timeout: 15,
      permissions: { contents: "read", "id-token": "write", packages: "write" },
      steps: [
        ...signIn(context).steps,
        signInToExtras(context),
        run(dockerBuild.commands.tag, {
          ...inputs,
          token,
          image_name: field("image_name"),
          digest: build.outputs.digest,
          // A merge queue's branch is gone in a minute, and would leave its tag behind.
          tag: expr`${isEvent("merge_group")} && github.sha || ${field("tag")}`,
          base_dir: temporary("passed"),
        }),
        uses("actions/upload-artifact", {
          name: `passed-${build.outputs.artifact}`,
          path: temporary("passed"),
          overwrite: true,
          "retention-days": 3,
        }),
      ],
    });
    return [refusal, build, test, release];
  },
});
