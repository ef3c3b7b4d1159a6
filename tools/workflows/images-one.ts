import images from "../../scripts/images.ts";
import integrationTest from "./integration-test.ts";
import { receiveAll, temporary } from "./parts/artifacts.ts";
import { call, expr, input, inputsOf, job, named, required, run, token, uses, when, workflow } from "./parts/basics.ts";
import { checkoutWhole } from "./parts/checkout.ts";
import {
  attest,
  imageInputs,
  imageSecrets,
  orUsualRunner,
  scanImage,
  setUpBuilder,
  suiteInputs,
} from "./parts/images.ts";
import { checkSignIn, signIn, signInEnv, signInToExtras } from "./parts/registry.ts";
import { after } from "./parts/results.ts";

const { platform, index, finish } = images.commands;

export default workflow(import.meta, {
  name: "Jobs of one image in Images",
  about: "The jobs of one image. Only images.yaml calls this, and its inputs may change.",
  inputs: {
    entry: required("One entry of the waves that `images start` gives, as JSON."),
    severities: input("What Trivy fails on."),
    ...inputsOf(finish, "floating_tags"),
    ...imageInputs,
    ...suiteInputs,
  },
  secrets: imageSecrets,
  env: signInEnv,
  jobs(context) {
    const { inputs, secrets } = context;
    const field = (name: string) => expr`fromJSON(${inputs.entry}).${name}`;
    const text = (name: string) => expr`${field(name)} || ''`;
    const [id, push, inBuild] = [field("id"), field("push"), field("finishesInBuild")];
    const shared = {
      ...inputs,
      work: expr`toJSON(${field("work")})`,
      digest_dir: temporary("digests"),
      result_dir: temporary("results"),
    };
    const keep = (name: string, path: string) =>
      uses("actions/upload-artifact", {
        name,
        path,
        "if-no-files-found": "error",
        overwrite: true,
        "retention-days": 3,
      });
    const WRITES = { attestations: "write", contents: "read", "id-token": "write", packages: "write" } as const;

    const assembled = named("index", run(index, shared));
    const finishing = [
      assembled,
      ...attest(inputs, assembled.outputs.image, assembled.outputs.digest),
      signInToExtras(context),
      run(finish, { ...shared, token, digest: assembled.outputs.digest }),
      keep(`result-${id}`, shared.result_dir),
    ];

    const isFirst = expr`matrix.arch == ${field("legs[0].arch")}`;
    const built = named(
      "build",
      run(platform, {
        ...shared,
        ...secrets,
        platform: expr`matrix.platform`,
        archive: expr`${isFirst} && format('{0}/image.tar', runner.temp) || ''`,
      }),
    );
    const source = {
      repository: expr`${field("source_repo")} || github.repository`,
      ref: text("source_ref"),
      token: expr`${secrets.source_token} || github.token`,
    };
    const hasSuites = field("hasSuites");
    const build = job("build", {
      name: `Build ${expr`matrix.platform`}`,
      matrix: { include: field("legs") },
      "runs-on": expr`matrix.runner`,
      timeout: 120,
      permissions: WRITES,
      steps: [
        checkSignIn(inputs),
        checkoutWhole(inputs, source),
        when(field("hasBases"), receiveAll("result-*", shared.result_dir)),
        ...setUpBuilder({
          mode: field("mode"),
          image: field("work.spec.workingImage"),
          ko_go_version_file: field("ko_go_version_file"),
          ko_working_directory: field("ko_working_directory"),
        }),
        ...signIn(context).steps,
        built,
        scanImage(inputs.severities, built.outputs.image_ref),
        when(expr`${push} && !${inBuild}`, keep(`digest-${id}-${expr`matrix.arch`}`, shared.digest_dir)),
        when(expr`!${push} && ${isFirst} && ${hasSuites}`, keep(`image-${id}`, temporary("image.tar"))),
        // One platform and no suite need no second job.
        ...finishing.map((step) => when(inBuild, step)),
      ],
    });

    const test = call("test", integrationTest, {
      name: "Test",
      needs: [build],
      if: hasSuites,
      with: {
        ...inputs,
        image: expr`${push} && ${field("work.spec.workingImage")} || format('{0}:{1}', ${field("work.spec.workingImage")}, ${field("work.spec.commit")})`,
        digest_artifact: expr`${push} && format('digest-{0}-{1}', ${id}, ${field("legs[0].arch")}) || ''`,
        image_artifact: expr`!${push} && format('image-{0}', ${id}) || ''`,
        image_name: field("image_name"),
        reference_image: text("reference_image"),
        source_repo: text("source_repo"),
        source_ref: text("source_ref"),
        suites: expr`toJSON(${field("tests")})`,
        test_context: expr`${field("test_context")} || ${field("context")} || ${text("ko_working_directory")}`,
        runs_on: field("legs[0].runner"),
      },
      secrets,
    });

    const tag = job("tag", {
      name: "Tag",
      needs: [build, test],
      if: expr`${after([build], [test])} && ${push} && !${inBuild}`,
      "runs-on": orUsualRunner(field("runner_amd64")),
      timeout: 15,
      permissions: WRITES,
      steps: [receiveAll(`digest-${id}-*`, shared.digest_dir), ...signIn(context).steps, ...finishing],
    });
    return [build, test, tag];
  },
});
