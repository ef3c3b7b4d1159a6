# Made from scripts/docker-build.ts by `npm run generate`.
name: Slipway docker-build
description: Build an image for each platform, and merge the results into one index.
inputs:
  command:
    description: One of prepare, build, merge, tag.
    required: true
  mode:
    description: "For prepare, build: The tool that builds. One of build, bake, ko."
    default: build
  registry:
    description: The registry and namespace. By default ghcr.io/<owner>.
  image_name:
    description: The image's name below the registry.
    required: true
  tag:
    description: "For prepare, build, merge: The branch or version that the image is for. For tag: The tags. One a line."
  push:
    description: "For prepare, build: Push. A fork's pull request never does."
    default: "true"
  skip_arm64:
    description: "For prepare: Build for amd64 alone."
    default: "false"
  runner_amd64:
    description: "For prepare: The runner for amd64."
    default: ubuntu-24.04
  runner_arm64:
    description: "For prepare: The runner for arm64."
    default: ubuntu-24.04-arm
  scan:
    description: "For prepare: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL."
  credentials:
    description: "For prepare: Whether the sign-in has its secret. Where that is missing, Dependabot's run builds and pushes nothing. One of given, missing, none."
  platform:
    description: "For build: Such as linux/arm64. By default this machine's."
  context:
    description: "For build: The build context; for bake, the folder to run in."
    default: .
  dockerfile:
    description: "For build: The Dockerfile, relative to the context."
    default: Dockerfile
  target:
    description: "For build: The Dockerfile's stage, or the bake target."
  build_args:
    description: "For build: Build arguments. One a line."
  build_secrets:
    description: "For build: Build secrets, by id. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others."
  dotenv:
    description: "For build: Written to .env in the context for the build. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others."
  build_contexts:
    description: "For build: Named contexts: a folder, or docker-image://<image>. One a line."
  env:
    description: "For build: The build tool's environment. One a line."
  bake_file:
    description: "For build: The bake definition. By default bake finds it."
  set:
    description: "For build: Bake overrides. One a line."
  ko_working_directory:
    description: "For build: The folder in which ko runs."
    default: .
  ko_importpath:
    description: "For build: The Go package that ko builds."
    default: .
  sbom:
    description: "For build: Attach a software bill of materials."
    default: "false"
  cache:
    description: "For build: Keep the build cache in the registry, under the tag buildcache-<arch>."
    default: "true"
  source_repo:
    description: "For build: The repository for the source label. By default the runner's."
  commit:
    description: "For build, merge: The commit to tag the image with. By default the checked-out one."
  digest_dir:
    description: "For build, merge: A folder with a file for each platform's digest."
  base_dir:
    description: "For build, tag: A folder with a file for each image that others may be built on."
  built_bases:
    description: "For build: Images in that folder to build on, in place of the ones that the Dockerfile names. One a line."
  archive:
    description: "For build: Without a push, also save the image to this file."
  dry_run:
    description: "For build, merge, tag: Say what would be done, and change nothing."
    default: "false"
  digests:
    description: "For merge: The platform images' digests. One a line."
  is_release:
    description: "For merge: The tag is a released version: it never moves, and another commit's is refused."
    default: "false"
  extra_registries:
    description: "For merge, tag: More registries, with their namespaces, that get the same digest and tags. One a line."
  allow_rollback:
    description: "For merge, tag: Go on even when a newer commit's run has been here first."
    default: "false"
  digest:
    description: "For tag: The index's digest."
  working_directory:
    description: The folder to run in.
    default: .
  token:
    description: Tells whether the branch has moved on, before a tag does.
    default: ${{ github.token }}
outputs:
  image:
    description: "For prepare: The image's whole name, in lower case."
    value: ${{ steps.slipway.outputs.image }}
  platforms_json:
    description: "For prepare: A list of {platform, arch, runner}."
    value: ${{ steps.slipway.outputs.platforms_json }}
  push:
    description: "For prepare: Whether this run pushes."
    value: ${{ steps.slipway.outputs.push }}
  artifact:
    description: "For prepare: A name for this image's artifacts."
    value: ${{ steps.slipway.outputs.artifact }}
  severities:
    description: "For prepare: What scan stands for, as Trivy takes it."
    value: ${{ steps.slipway.outputs.severities }}
  digest:
    description: "For build: The platform image's digest, when pushed. For merge, tag: The index's digest."
    value: ${{ steps.slipway.outputs.digest }}
  image_ref:
    description: "For build: The name by which the image can be run. For merge, tag: The image's name with that digest."
    value: ${{ steps.slipway.outputs.image_ref }}
  tags:
    description: "For merge, tag: A list of the tags that were set."
    value: ${{ steps.slipway.outputs.tags }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" docker-build
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_MODE: ${{ inputs.mode }}
        SLIPWAY_REGISTRY: ${{ inputs.registry }}
        SLIPWAY_IMAGE_NAME: ${{ inputs.image_name }}
        SLIPWAY_TAG: ${{ inputs.tag }}
        SLIPWAY_PUSH: ${{ inputs.push }}
        SLIPWAY_SKIP_ARM64: ${{ inputs.skip_arm64 }}
        SLIPWAY_RUNNER_AMD64: ${{ inputs.runner_amd64 }}
        SLIPWAY_RUNNER_ARM64: ${{ inputs.runner_arm64 }}
        SLIPWAY_SCAN: ${{ inputs.scan }}
        SLIPWAY_CREDENTIALS: ${{ inputs.credentials }}
        SLIPWAY_PLATFORM: ${{ inputs.platform }}
        SLIPWAY_CONTEXT: ${{ inputs.context }}
        SLIPWAY_DOCKERFILE: ${{ inputs.dockerfile }}
        SLIPWAY_TARGET: ${{ inputs.target }}
        SLIPWAY_BUILD_ARGS: ${{ inputs.build_args }}
        SLIPWAY_BUILD_SECRETS: ${{ inputs.build_secrets }}
        SLIPWAY_DOTENV: ${{ inputs.dotenv }}
        SLIPWAY_BUILD_CONTEXTS: ${{ inputs.build_contexts }}
        SLIPWAY_ENV: ${{ inputs.env }}
        SLIPWAY_BAKE_FILE: ${{ inputs.bake_file }}
        SLIPWAY_SET: ${{ inputs.set }}
        SLIPWAY_KO_WORKING_DIRECTORY: ${{ inputs.ko_working_directory }}
        SLIPWAY_KO_IMPORTPATH: ${{ inputs.ko_importpath }}
        SLIPWAY_SBOM: ${{ inputs.sbom }}
        SLIPWAY_CACHE: ${{ inputs.cache }}
        SLIPWAY_SOURCE_REPO: ${{ inputs.source_repo }}
        SLIPWAY_COMMIT: ${{ inputs.commit }}
        SLIPWAY_DIGEST_DIR: ${{ inputs.digest_dir }}
        SLIPWAY_BASE_DIR: ${{ inputs.base_dir }}
        SLIPWAY_BUILT_BASES: ${{ inputs.built_bases }}
        SLIPWAY_ARCHIVE: ${{ inputs.archive }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
        SLIPWAY_DIGESTS: ${{ inputs.digests }}
        SLIPWAY_IS_RELEASE: ${{ inputs.is_release }}
        SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
        SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
        SLIPWAY_DIGEST: ${{ inputs.digest }}
