import images from "../../scripts/images.ts";
import integrationTest from "./integration-test.ts";
import { handOver, receiveAll, temporary } from "./parts/artifacts.ts";
import { call, expr, isSet, job, named, required, run, token, uses, when, workflow } from "./parts/basics.ts";
import { checkoutWhole } from "./parts/checkout.ts";
import {
  attest,
  imageInputs,
  installCosign,
  orUsualRunner,
  PLAN_ARTIFACT,
  pipelineSecrets,
  RESULT_ARTIFACT,
  scanImage,
  setUpBuilder,
  suiteInputs,
} from "./parts/images.ts";
import { setUpLanguages } from "./parts/languages.ts";
import { checkSignIn, signIn, signInEnv, signInToExtras } from "./parts/registry.ts";
import { after } from "./parts/results.ts";

const { toolchains, prepare, platform, scan, index, finish } = images.commands;

const WRITES = { attestations: "write", contents: "read", "id-token": "write", packages: "write" } as const;

// A keyless signature's certificate names this file, so it can never be renamed.
export default workflow(import.meta, {
  name: "Jobs of one image in Images",
  about: "Builds, checks and publishes one image. Only images.yaml calls this, and its inputs may change.",
  inputs: {
    entry: required("One entry of the waves that `images start` gives, as JSON."),
    ...imageInputs,
    ...suiteInputs,
  },
  secrets: pipelineSecrets,
  env: signInEnv,
  jobs(context) {
    const { inputs, secrets } = context;
    const field = (name: string) => expr`fromJSON(${inputs.entry}).${name}`;
    const text = (name: string) => expr`${field(name)} || ''`;
    const id = field("id");
    const push = field("push");
    const isBuilt = field("isBuilt");
    const hasSuites = field("hasSuites");
    const finishesInBuild = field("finishesInBuild");
    const workFile = field("workFile");
    const shared = {
      allow_rollback: inputs.allow_rollback,
      work: expr`toJSON(${field("work")} || format('{0}/plan/{1}', runner.temp, ${workFile}))`,
      platform: expr`matrix.platform`,
      digest_dir: temporary("digests"),
      result_dir: temporary("results"),
      prepared_dir: temporary("prepared"),
    };
    const signingIn = signIn(context, { hosts: text("hosts"), logins: secrets.registry_logins }).steps;
    const receiveWork = when(workFile, receiveAll(`${PLAN_ARTIFACT}-*`, temporary("plan")));
    const receiveBases = when(field("hasBases"), receiveAll(`${RESULT_ARTIFACT}-*`, shared.result_dir));

    const languages = named("toolchains", run(toolchains, shared));
    const { versions_json, python_folder, cache_paths, cache_family, cache_key } = languages.outputs;
    const family = `slipway-prepare-${expr`runner.os`}-${expr`runner.arch`}-${cache_family}-`;
    const preparing = [
      when(field("hasPrepare"), languages),
      ...setUpLanguages(versions_json, python_folder),
      when(
        isSet(cache_paths),
        uses("actions/cache", { path: cache_paths, key: `${family}${cache_key}`, "restore-keys": family }),
      ),
      when(field("hasPrepare"), run(prepare, { ...shared, build_secrets: secrets.build_secrets })),
    ];

    const assembled = named("index", run(index, shared));
    const { cosign_private_key, cosign_password } = secrets;
    const finishing = [
      assembled,
      ...attest(inputs, assembled.outputs.image, assembled.outputs.digest).map((step) => when(isBuilt, step)),
      signInToExtras(context),
      when(field("signs"), installCosign),
      run(finish, { ...shared, cosign_private_key, cosign_password, token, digest: assembled.outputs.digest }),
      handOver(`${RESULT_ARTIFACT}-${id}`, `${shared.result_dir}/${id}`),
    ];

    const isFirst = expr`matrix.arch == ${field("legs[0].arch")}`;
    const archive = expr`${isFirst} && format('{0}/image.tar', runner.temp) || ''`;
    const built = named("build", run(platform, { ...shared, ...secrets, archive }));
    const source = {
      repository: expr`${field("source_repo")} || github.repository`,
      ref: text("source_ref"),
      token: expr`${secrets.source_token} || github.token`,
    };
    const severities = text("severities");
    const build = job("build", {
      name: `Build ${expr`matrix.platform`}`,
      if: isBuilt,
      matrix: { include: field("legs") },
      "runs-on": expr`matrix.runner`,
      timeout: 120,
      permissions: WRITES,
      steps: [
        checkSignIn(inputs),
        checkoutWhole(inputs, source),
        receiveWork,
        receiveBases,
        ...preparing,
        when(expr`matrix.needsQemu`, uses("docker/setup-qemu-action")),
        ...setUpBuilder({
          mode: field("mode"),
          image: field("image"),
          ko_go_version_file: field("ko_go_version_file"),
          ko_working_directory: field("ko_working_directory"),
        }),
        ...signingIn,
        built,
        scanImage(severities, built.outputs.image_ref, { platform: expr`matrix.first` }),
        when(
          expr`${isSet(severities)} && ${isSet(built.outputs.others)}`,
          run(scan, { ...shared, images: built.outputs.others }),
        ),
        when(
          expr`${push} && !${finishesInBuild}`,
          handOver(`slipway-image-digest-${id}-${expr`matrix.arch`}`, shared.digest_dir),
        ),
        when(
          expr`!${push} && ${isFirst} && ${hasSuites}`,
          handOver(`slipway-image-archive-${id}`, temporary("image.tar")),
        ),
        // One runner and no suite need no second job.
        ...finishing.map((step) => when(finishesInBuild, step)),
      ],
    });

    const test = call("test", integrationTest, {
      name: "Test",
      needs: [build],
      if: hasSuites,
      with: {
        ...inputs,
        image: expr`${push} && ${field("image")} || ${field("localImage")}`,
        digest_artifact: expr`${push} && format('slipway-image-digest-{0}-{1}', ${id}, ${field("legs[0].arch")}) || ''`,
        image_artifact: expr`!${push} && format('slipway-image-archive-{0}', ${id}) || ''`,
        image_name: field("image_name"),
        reference_image: text("reference_image"),
        registry_hosts: text("hosts"),
        source_repo: text("source_repo"),
        source_ref: text("source_ref"),
        suites: expr`toJSON(${field("tests")})`,
        test_context: field("test_context"),
        runs_on: field("legs[0].runner"),
      },
      secrets,
    });

    const tag = job("tag", {
      name: "Tag",
      needs: [build, test],
      // A reused image comes here only for its environment or its sign-in.
      if: expr`(${after([build], [test])} || !cancelled() && !${isBuilt}) && ${push} && !${finishesInBuild}`,
      environment: text("environment"),
      "runs-on": orUsualRunner(field("runner_amd64")),
      timeout: 15,
      permissions: WRITES,
      steps: [
        when(isBuilt, receiveAll(`slipway-image-digest-${id}-*`, shared.digest_dir)),
        receiveWork,
        receiveBases,
        ...signingIn,
        ...finishing,
      ],
    });
    return [build, test, tag];
  },
});
