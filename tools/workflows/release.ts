import publishPackage from "../../scripts/publish-package.ts";
import releaseTrain from "../../scripts/release-train.ts";
import ci, { checkInputs } from "./ci.ts";
import docker from "./docker.ts";
import { appInputs, appSecrets, movingAppToken } from "./parts/app.ts";
import { handOver } from "./parts/artifacts.ts";
import {
  call,
  expr,
  fail,
  input,
  inputsOf,
  isSet,
  isTrue,
  job,
  named,
  pick,
  run,
  token,
  when,
  workflow,
} from "./parts/basics.ts";
import { bareCheckout, checkoutCode } from "./parts/checkout.ts";
import { attestation } from "./parts/images.ts";
import { firstOf, setUpLanguage } from "./parts/languages.ts";
import { after } from "./parts/results.ts";
import { trainInputs } from "./release-train.ts";

const train = releaseTrain.commands;

export default workflow(import.meta, {
  name: "Release",
  about: `Checks a push to the development or a release-X.Y branch, publishes its image and its package, then tags and
    releases it. The tag comes last, so a run that fails halfway is finished by running it again.`,
  inputs: {
    ...trainInputs,
    ...checkInputs,
    "docker-build-enabled": input("Build and push an image, if there is a Dockerfile.", true),
    "image-name": input("The image's name. By default the repository's."),
    ...pick(docker.inputs, "registry", "attest", "scan", "dockerfile"),
    "registry-username": input("The user name for registry-password."),
    "extra-registries": docker.inputs.extra_registries,
    "extra-registry-username": docker.inputs.extra_registry_username,
    "skip-arm64": docker.inputs.skip_arm64,
    "allow-rollback": docker.inputs.allow_rollback,
    "publish-enabled": input("Publish the package, if there is one.", true),
    ...inputsOf(publishPackage, "registry-url", "publish-command", "candidate-dist-tag", "publish-crates"),
    "python-artifact": input("Upload no Python package, and hand its files over as this artifact, for a job of yours."),
    ...appInputs,
  },
  secrets: {
    env: "Variables for the checks and for publishing, as NAME=value lines or a JSON object.",
    "npm-token": "Publishes to npm. Without it, trusted publishing is tried.",
    "pypi-token": "Reaches `make publish` as PYPI_TOKEN, or else uv, Poetry or twine.",
    "cargo-token": "The registry's token, for publish-crates.",
    "registry-password": docker.secrets.registry_password,
    "extra-registry-password": "The password for extra-registry-username.",
    "build-secrets": docker.secrets.build_secrets,
    ...appSecrets,
  },
  jobs(context) {
    const { inputs, secrets } = context;
    const checks = call("checks", ci, { name: "Checks", with: inputs, secrets });

    const next = named("version", run(train.version, { ...inputs, token }));
    const versioning = job("version", {
      name: "Version",
      timeout: 10,
      outputs: pick(next.outputs, "next-version", "is-latest", "is-release"),
      steps: [
        bareCheckout(),
        // Any other branch would take over the development tags.
        when(
          expr`github.ref_name != ${inputs["development-branch"]} && !startsWith(github.ref_name, ${inputs["release-branch-prefix"]})`,
          fail("Only the development-branch and release branches are released."),
        ),
        next,
      ],
    });
    const { "next-version": version, "is-latest": latest, "is-release": isRelease } = versioning.outputs;

    const image = call("image", docker, {
      name: "Image",
      needs: [checks, versioning],
      if: expr`${inputs["docker-build-enabled"]} && (${isTrue(checks.outputs["has-dockerfile"])} || ${isSet(inputs.dockerfile)})`,
      with: {
        ...inputs,
        ...attestation(inputs),
        image_name: expr`${inputs["image-name"]} || github.event.repository.name`,
        registry_username: inputs["registry-username"],
        extra_registries: inputs["extra-registries"],
        extra_registry_username: inputs["extra-registry-username"],
        ignore_unfixed: inputs["ignore-unfixed"],
        skip_arm64: inputs["skip-arm64"],
        allow_rollback: inputs["allow-rollback"],
        tag: version,
        stamp_version: version,
        extra_tags: expr`${isTrue(latest)} && 'latest' || ${isRelease} != 'true' && 'development' || ''`,
      },
      secrets: {
        build_secrets: secrets["build-secrets"],
        registry_password: secrets["registry-password"],
        extra_registry_password: secrets["extra-registry-password"],
      },
    });

    const { language, versions } = checks.outputs;
    // A re-run of this job alone keeps what the first attempt was told.
    const present = named("present", run(train.version, { ...inputs, token }));
    const packaging = job("package", {
      name: "Package",
      needs: [checks, versioning],
      if: expr`${inputs["publish-enabled"]} &&
        (${isSet(inputs["publish-command"])} || ${inputs["publish-crates"]} || contains(fromJSON('["node", "python", "java"]'), ${language}))`,
      timeout: 60,
      permissions: { contents: "read", "id-token": "write" },
      steps: [
        checkoutCode(inputs),
        ...setUpLanguage(language, firstOf(versions)),
        present,
        run(train.stamp, { version, "if-present": true }),
        run(publishPackage, {
          ...inputs,
          ...secrets,
          version,
          latest: expr`${isTrue(latest)} && ${isTrue(present.outputs["is-latest"])}`,
          "build-only": isSet(inputs["python-artifact"]),
        }),
        when(isSet(inputs["python-artifact"]), handOver(inputs["python-artifact"], "dist")),
      ],
    });

    const app = movingAppToken(context, { contents: "write" });
    const published = named("publish", run(train.publish, { ...inputs, version, token: app.token }));
    const release = job("release", {
      name: "Tag and release",
      needs: [checks, versioning, image, packaging],
      if: after([checks, versioning], [image, packaging]),
      timeout: 15,
      permissions: { contents: "write" },
      outputs: pick(published.outputs, "tag"),
      steps: [bareCheckout(), app, published],
    });
    return [checks, versioning, image, packaging, release];
  },
  outputs: ({ version, release }) => ({ ...pick(version.outputs, "next-version", "is-latest"), ...release.outputs }),
});
