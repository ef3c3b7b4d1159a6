import integrationTest from "../../scripts/integration-test.ts";
import { receive, temporary } from "./parts/artifacts.ts";
import {
  expr,
  input,
  inputsOf,
  isSet,
  isTrue,
  job,
  named,
  pick,
  required,
  run,
  uses,
  when,
  withoutDefaults,
  workflow,
} from "./parts/basics.ts";
import { checkoutWhole, codeInputs, imageSource } from "./parts/checkout.ts";
import { orUsualRunner, pipelineSecrets, suiteInputs } from "./parts/images.ts";
import { checkSignIn, signIn, signInEnv, signInInputs } from "./parts/registry.ts";

/** An artifact's name may hold none of these characters. */
const LAYOUT = `name="$IMAGE_NAME-$SUITE"
echo "name=\${name//[\\\\\\/\\":<>|*?]/-}" >> "$GITHUB_OUTPUT"
[ ! -e "$MARKER" ] || echo "kind=true" >> "$GITHUB_OUTPUT"
`;

export default workflow(import.meta, {
  name: "Integration test",
  about: "Runs a service's own test suites against an image, one job for each.",
  inputs: {
    ...inputsOf(integrationTest, "image", "reference_image", "timeout_minutes", "kind_config"),
    ...inputsOf(integrationTest, "k8s_version", "kind_worker_count", "kind_feature_gates"),
    kind_version: input("The version of kind, such as 0.31.0."),
    ...withoutDefaults(inputsOf(integrationTest, "test_context")),
    image_name: required("The image's short name, for the artifacts' names."),
    suites: input("A JSON list of the suites' names.", "[]"),
    image_artifact: input("Load the image from this artifact of docker.yaml's instead of pulling it."),
    digest_artifact: input("Pull the image by the digest in this artifact of images.yaml's."),
    runs_on: input("The runner's label. By default ubuntu-24.04."),
    source_repo: input("Take the suites from this repository instead."),
    source_ref: input("Take them from this branch, tag or commit instead."),
    ...signInInputs,
    registry_hosts: input("More registries to sign in to, one a line: GHCR by the token, others by registry_logins."),
    ...suiteInputs,
    ...codeInputs,
  },
  secrets: pick(pipelineSecrets, "source_token", "registry_password", "registry_logins"),
  env: signInEnv,
  jobs(context) {
    const { inputs } = context;
    const names = expr`join(fromJSON(${inputs.suites} || '[]'), '')`;
    const suite = expr`matrix.suite`;

    // With every job skipped the call would count as skipped, and so would the jobs that need it.
    const none = job("none", {
      name: "No suites",
      if: expr`!${names}`,
      "runs-on": orUsualRunner(inputs.runs_on),
      timeout: 5,
      steps: [{ run: 'echo "This image has no suites."' }],
    });

    const login = signIn(context, { hosts: inputs.registry_hosts, logins: context.secrets.registry_logins });
    const layout = named("layout", {
      run: LAYOUT,
      env: {
        IMAGE_NAME: inputs.image_name,
        SUITE: suite,
        MARKER: `${expr`${inputs.test_context} || '.'`}/tests/${suite}/kind`,
      },
      gives: {
        name: "The image and the suite, as part of an artifact's name.",
        kind: "Whether the suite asks for a cluster.",
      },
    });
    const keepArtifacts = uses("actions/upload-artifact", {
      name: `integration-${layout.outputs.name}-${expr`github.run_id`}-${expr`github.run_attempt`}`,
      path: temporary("artifacts"),
      "if-no-files-found": "ignore",
      "retention-days": 7,
    });
    const kindVersion = expr`${inputs.kind_version} && format('v{0}', ${inputs.kind_version}) || ''`;
    const testing = job("suite", {
      name: suite,
      if: isSet(names),
      matrix: { suite: expr`fromJSON(${names} && ${inputs.suites} || '["none"]')` },
      "runs-on": orUsualRunner(inputs.runs_on),
      permissions: { contents: "read", "id-token": "write", packages: "read" },
      steps: [
        checkSignIn(inputs),
        checkoutWhole(inputs, imageSource(context)),
        when(isSet(inputs.image_artifact), receive(inputs.image_artifact, expr`runner.temp`)),
        when(isSet(inputs.digest_artifact), receive(inputs.digest_artifact, temporary("digest"))),
        layout,
        when(isTrue(layout.outputs.kind), uses("helm/kind-action", { install_only: true, version: kindVersion })),
        ...login.steps,
        run(integrationTest, {
          ...inputs,
          suite,
          pull: "always",
          sign_out: login.hosts.map((host) => expr`!${inputs.stay_signed_in} && ${host} || ''`).join("\n"),
          artifacts_dir: temporary("artifacts"),
          digest_dir: expr`${inputs.digest_artifact} && format('{0}/digest', runner.temp) || ''`,
          archive: expr`${inputs.image_artifact} && format('{0}/image.tar', runner.temp) || ''`,
        }),
        when(expr`always()`, keepArtifacts),
      ],
    });
    return [none, testing];
  },
});
