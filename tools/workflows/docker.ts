import artifacts from "../../scripts/artifacts.ts";
import dockerBuild from "../../scripts/docker-build.ts";
import releaseTrain from "../../scripts/release-train.ts";
import { receiveAll, temporary } from "./parts/artifacts.ts";
import {
  described,
  expr,
  input,
  inputsOf,
  isSet,
  isTrue,
  job,
  named,
  pick,
  run,
  token,
  uses,
  when,
  withoutDefaults,
  workflow,
} from "./parts/basics.ts";
import { bareCheckout, checkoutWhole, imageSource } from "./parts/checkout.ts";
import {
  attest,
  ignoreUnfixed,
  imageInputs,
  imageSecrets,
  orUsualRunner,
  scanImage,
  setUpBuilder,
} from "./parts/images.ts";
import { checkSignIn, credentialsOf, signIn, signInEnv, signInToExtras } from "./parts/registry.ts";

const { prepare, build, merge, tag } = dockerBuild.commands;

export default workflow(import.meta, {
  name: "Docker build and push",
  about: "Builds one image on a native runner for each platform, and merges the results into an attested index.",
  inputs: {
    ...inputsOf(prepare, "image_name", "tag", "push", "skip_arm64", "scan"),
    ...withoutDefaults(inputsOf(prepare, "mode", "runner_amd64", "runner_arm64")),
    ignore_unfixed: ignoreUnfixed,
    defer_tag: input("Set only the commit's tag, and leave the other to a later job.", false),
    extra_tags: input("More tags for the index, one a line."),
    stamp_version: input("Write this version into the project's manifests before building."),
    ...withoutDefaults(inputsOf(build, "context", "dockerfile", "ko_working_directory", "ko_importpath")),
    ...inputsOf(build, "target", "build_args", "build_contexts", "env", "bake_file", "set", "sbom", "cache"),
    ko_go_version_file: input("The file that gives the Go version. By default the go.mod where ko runs."),
    built_bases: input("Images that image.yaml has passed in this run, one a line, to build on."),
    source_repo: input("Build from this repository instead."),
    source_ref: input("Build from this branch, tag or commit instead."),
    jf_build_name: input("Publish a build-info of this name for the image, in Artifactory."),
    jf_build_id: input("Its number. By default the run's id."),
    jf_project: input("Its JFrog project."),
    jf_url: input("The JFrog platform's address. By default the registry's host."),
    ...imageInputs,
  },
  secrets: {
    ...imageSecrets,
    dotenv: "Written to .env in the context for the build, from NAME=value lines or a JSON object.",
  },
  env: signInEnv,
  jobs(context) {
    const { inputs, secrets } = context;
    const digest_dir = temporary("digests");

    const prepared = named("prepare", run(prepare, { ...inputs, credentials: credentialsOf(inputs, secrets) }));
    // Resolved once, so that every platform builds the same commit of a branch that moves.
    const source = named("source", bareCheckout(imageSource(context)));
    const preparing = job("prepare", {
      name: "Prepare",
      "runs-on": orUsualRunner(inputs.runner_amd64),
      timeout: 10,
      outputs: {
        ...prepared.outputs,
        source_commit: described("The commit that was built.", source.outputs.commit),
        commit: expr`${inputs.source_repo} && github.sha || ${source.outputs.commit}`,
      },
      steps: [checkSignIn(inputs), prepared, source],
    });
    const { artifact, commit, push } = preparing.outputs;

    const keepResult = uses("actions/upload-artifact", {
      name: `${artifact}${expr`${isTrue(push)} && format('-{0}', matrix.arch) || ''`}`,
      path: temporary(expr`${isTrue(push)} && 'digests' || 'image.tar'`),
      "if-no-files-found": "error",
      overwrite: true,
      "retention-days": 3,
    });
    const built = named(
      "build",
      run(build, {
        ...inputs,
        ...secrets,
        platform: expr`matrix.platform`,
        commit,
        push,
        digest_dir,
        base_dir: temporary("passed"),
        archive: expr`matrix.arch == 'amd64' && format('{0}/image.tar', runner.temp) || ''`,
      }),
    );
    const building = job("build", {
      name: `Build ${expr`matrix.platform`}`,
      needs: [preparing],
      matrix: { include: expr`fromJSON(${preparing.outputs.platforms_json})` },
      "runs-on": expr`matrix.runner`,
      timeout: 120,
      permissions: { contents: "read", "id-token": "write", packages: "write" },
      steps: [
        checkoutWhole(inputs, { ...imageSource(context), ref: preparing.outputs.source_commit }),
        when(
          isSet(inputs.stamp_version),
          run(releaseTrain.commands.stamp, { version: inputs.stamp_version, "if-present": true }),
        ),
        when(isSet(inputs.built_bases), receiveAll("passed-image-*", temporary("passed"))),
        ...setUpBuilder({ ...inputs, image: preparing.outputs.image }),
        ...signIn(context).steps,
        built,
        scanImage(preparing.outputs.severities, built.outputs.image_ref, {
          platform: expr`matrix.platform`,
          ignoresUnfixed: inputs.ignore_unfixed,
        }),
        when(expr`${isTrue(push)} || matrix.arch == 'amd64'`, keepResult),
      ],
    });

    const index = named(
      "merge",
      run(merge, {
        ...inputs,
        token,
        digest_dir,
        commit,
        is_release: expr`${isSet(inputs.stamp_version)} && !contains(${inputs.stamp_version}, '-dev')`,
        tag: expr`!${inputs.defer_tag} && ${inputs.tag} || ''`,
      }),
    );
    const buildInfo = run(artifacts.commands["record-image"], {
      image: preparing.outputs.image,
      tag: expr`!${inputs.defer_tag} && (${inputs.tag} || github.ref_name) || ${commit}`,
      "jf-url": inputs.jf_url,
      "jf-project": inputs.jf_project,
      "jf-build-name": inputs.jf_build_name,
      "jf-build-id": inputs.jf_build_id,
      "oidc-provider-name": inputs.oidc_provider_name,
      "oidc-audience": inputs.oidc_audience,
      "jf-token": secrets.registry_password,
    });
    const merging = job("merge", {
      name: "Merge",
      needs: [preparing, building],
      if: isTrue(push),
      "runs-on": orUsualRunner(inputs.runner_amd64),
      timeout: 15,
      permissions: { attestations: "write", contents: "read", "id-token": "write", packages: "write" },
      outputs: pick(index.outputs, "digest", "image_ref"),
      steps: [
        receiveAll(`${artifact}-*`, digest_dir),
        ...signIn(context).steps,
        signInToExtras(context),
        index,
        ...attest(inputs, preparing.outputs.image, index.outputs.digest),
        when(
          isSet(inputs.extra_tags),
          run(tag, { ...inputs, token, digest: index.outputs.digest, tag: inputs.extra_tags }),
        ),
        when(isSet(inputs.jf_build_name), buildInfo),
      ],
    });
    return [preparing, building, merging];
  },
  outputs: ({ prepare: { outputs: prepared }, merge: { outputs: merged } }) => ({
    digest: described(
      "The index's digest. Empty when nothing was pushed.",
      expr`${isTrue(prepared.push)} && ${merged.digest} || ''`,
    ),
    image_ref: described(
      "The name by which this very image can be run.",
      expr`${isTrue(prepared.push)} && ${merged.image_ref} || format('{0}:{1}', ${prepared.image}, ${prepared.commit})`,
    ),
    image_artifact: described(
      "The artifact that holds the amd64 image when nothing was pushed.",
      expr`${prepared.push} != 'true' && ${prepared.artifact} || ''`,
    ),
    ...pick(prepared, "artifact", "source_commit"),
  }),
});
