# Made from scripts/images.ts by `npm run generate`.
name: Slipway images
description: Plan, build, check, push and tag images, and never build the same inputs twice.
inputs:
  command:
    description: One of build, explain, savings, keys, requirements, start, toolchains, prepare, platform, scan, index, finish, collect.
    required: true
  config:
    description: "For build, keys, requirements, start: The images file, JSON or YAML. For explain: The images file. By default the one that the repository's caller names. For savings: The images file. By default the repository's, or else the one that `sync init` would write."
  variables:
    description: "For build, keys, requirements, start: What the images file reads as vars.NAME, such as the repository's variables. One a line."
  platforms:
    description: "For build, keys, start: For images that name none. By default linux/amd64, and linux/arm64 unless the entry has skip_arm64. One a line."
  salt:
    description: "For build, keys, start: Any text. Changing it changes every key, which forces a build without the cache."
  pull_request_platforms:
    description: "For build, start: Only these for a pull request. One a line."
  registry:
    description: "For build, requirements, start: The registry and namespace. By default ghcr.io/<owner>. For explain: In place of the caller's registry."
  push:
    description: "For build, start: Push, where there is a registry. A fork's pull request never does."
    default: "true"
  reuse:
    description: "For build, start: Build nothing whose inputs have a record: give its tested digest this run's tags."
    default: "false"
  max_age_days:
    description: "For build, start: With reuse, how long the result of a build step counts, in a record or in the cache."
    default: "7"
  scan:
    description: "For build, start: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL."
  credentials:
    description: "For build, requirements, start: Whether the sign-in has its secret. Where that is missing, Dependabot's run builds and pushes nothing. One of given, missing, none."
  floating_tags:
    description: "For build, start, finish: Give a stable release X.Y, X and latest too. They only move forward."
    default: "false"
  extra_registries:
    description: "For build, start, finish: More registries, with their namespaces, that get the same digest and tags. One a line."
  allow_rollback:
    description: "For build, start, finish: Go on even when a newer commit's run has been here first."
    default: "false"
  cosign_private_key:
    description: "For build, start, finish: The key that env://COSIGN_PRIVATE_KEY stands for. Pass it by its variable."
  cosign_password:
    description: "For build, start, finish: That key's password. Pass it by its variable."
  dry_run:
    description: "For build, start, prepare, platform, index, finish: Say what would be done, and change nothing."
    default: "false"
  base:
    description: "For build, start: Plan what changed since the merge base with this, or since last-success. By default the event or the default branch decides."
  head:
    description: "For build, start: Plan up to this commit. By default the event's commit, or on a laptop the working tree."
  all:
    description: "For build, requirements, start: Plan everything, whatever changed."
    default: "false"
  tag:
    description: "For build, requirements, start: Release every image, as v1.2.3, or one, as api/v1.2.3. By default the pushed tag. For explain: The release of this tag."
  build_secrets:
    description: "For build, prepare, platform: Build secrets, by id. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others."
  cache:
    description: "For build, platform: Keep the build cache in the registry."
    default: "true"
  parallel:
    description: "For build: How many images to build at once."
    default: "4"
  branch:
    description: "For explain: A push of this branch. By default the runner's event, or a push of the checked-out branch."
  pr:
    description: "For explain: A pull request of this number."
  source:
    description: "For explain: The repository that the callers take Slipway from, if it is not called slipway."
  commits:
    description: "For savings: How many of the last commits."
    default: "200"
  plan_dir:
    description: "For start: Write planned_json into this folder too, and any work that a job's output cannot hold."
  work:
    description: "For toolchains, prepare, platform, scan, index, finish: An entry's `work`, from start, or the path of its `workFile` as a JSON string."
  platform:
    description: "For prepare, platform: Such as linux/arm64, or several with commas between them."
  prepared_dir:
    description: "For prepare, platform: Where each platform's prepared files wait for its build."
  digest_dir:
    description: "For platform, index: A folder with a file for each platform's digest."
    default: digests
  result_dir:
    description: "For platform, index, finish, collect: A folder with a file for each image that has passed."
    default: results
  archive:
    description: "For platform: Without a push, also save the first platform's image to this file."
  images:
    description: "For scan: platform's others. One a line."
  digest:
    description: "For finish: The index's digest."
  planned:
    description: "For collect: start's planned_json. By default it is read from the results' folder."
  passed:
    description: "For collect: Every job that was planned has passed."
    default: "false"
  working_directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches the history that a shallow checkout lacks, and tells whether the branch has moved on.
    default: ${{ github.token }}
outputs:
  images_json:
    description: "For build, finish, collect: An object with each image's status, digest, reference and tags. For explain: A list with each image's image_name, dockerfile, context, target, platforms, build_args, prepare, sign, environment and references. For savings: A list with each image's image_name and builds."
    value: ${{ steps.slipway.outputs.images_json }}
  commits:
    description: "For savings: How many were replayed."
    value: ${{ steps.slipway.outputs.commits }}
  builds_without:
    description: "For savings: The builds if every commit built every image."
    value: ${{ steps.slipway.outputs.builds_without }}
  builds_with:
    description: "For savings: The builds that a change called for."
    value: ${{ steps.slipway.outputs.builds_with }}
  files_json:
    description: "For savings: A list of the files that caused the most: path, builds, alone, and remedies."
    value: ${{ steps.slipway.outputs.files_json }}
  keys_json:
    description: "For keys: An object from each image's name to its key, or to null."
    value: ${{ steps.slipway.outputs.keys_json }}
  hosts:
    description: "For requirements: The registries that the images name, one a line."
    value: ${{ steps.slipway.outputs.hosts }}
  signs:
    description: "For requirements: Whether it needs cosign."
    value: ${{ steps.slipway.outputs.signs }}
  waves_json:
    description: "For start: The images to build, in lists of which each needs only earlier ones."
    value: ${{ steps.slipway.outputs.waves_json }}
  has_builds:
    description: "For start: Whether there is one."
    value: ${{ steps.slipway.outputs.has_builds }}
  planned_json:
    description: "For start: Every image, for collect."
    value: ${{ steps.slipway.outputs.planned_json }}
  plan_id:
    description: "For start: Tells this plan from another in the same run."
    value: ${{ steps.slipway.outputs.plan_id }}
  severities:
    description: "For start: What scan stands for, as Trivy takes it."
    value: ${{ steps.slipway.outputs.severities }}
  versions_json:
    description: "For toolchains: An object from each language to its version."
    value: ${{ steps.slipway.outputs.versions_json }}
  python_folder:
    description: "For toolchains: Where its Python project is."
    value: ${{ steps.slipway.outputs.python_folder }}
  cache_paths:
    description: "For toolchains: Where their tools keep downloads, one a line."
    value: ${{ steps.slipway.outputs.cache_paths }}
  cache_family:
    description: "For toolchains: Changes with the image and the versions."
    value: ${{ steps.slipway.outputs.cache_family }}
  cache_key:
    description: "For toolchains: Changes with the dependencies."
    value: ${{ steps.slipway.outputs.cache_key }}
  digest:
    description: "For platform: The first platform image's digest, when pushed. For index: The index's digest."
    value: ${{ steps.slipway.outputs.digest }}
  image_ref:
    description: "For platform: The name by which it can be run."
    value: ${{ steps.slipway.outputs.image_ref }}
  others:
    description: "For platform: The other platforms' images, as platform=name lines."
    value: ${{ steps.slipway.outputs.others }}
  image:
    description: "For index: The image's whole name."
    value: ${{ steps.slipway.outputs.image }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" images
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
        SLIPWAY_VARIABLES: ${{ inputs.variables }}
        SLIPWAY_PLATFORMS: ${{ inputs.platforms }}
        SLIPWAY_SALT: ${{ inputs.salt }}
        SLIPWAY_PULL_REQUEST_PLATFORMS: ${{ inputs.pull_request_platforms }}
        SLIPWAY_REGISTRY: ${{ inputs.registry }}
        SLIPWAY_PUSH: ${{ inputs.push }}
        SLIPWAY_REUSE: ${{ inputs.reuse }}
        SLIPWAY_MAX_AGE_DAYS: ${{ inputs.max_age_days }}
        SLIPWAY_SCAN: ${{ inputs.scan }}
        SLIPWAY_CREDENTIALS: ${{ inputs.credentials }}
        SLIPWAY_FLOATING_TAGS: ${{ inputs.floating_tags }}
        SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
        SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
        SLIPWAY_COSIGN_PRIVATE_KEY: ${{ inputs.cosign_private_key }}
        SLIPWAY_COSIGN_PASSWORD: ${{ inputs.cosign_password }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
        SLIPWAY_BASE: ${{ inputs.base }}
        SLIPWAY_HEAD: ${{ inputs.head }}
        SLIPWAY_ALL: ${{ inputs.all }}
        SLIPWAY_TAG: ${{ inputs.tag }}
        SLIPWAY_BUILD_SECRETS: ${{ inputs.build_secrets }}
        SLIPWAY_CACHE: ${{ inputs.cache }}
        SLIPWAY_PARALLEL: ${{ inputs.parallel }}
        SLIPWAY_BRANCH: ${{ inputs.branch }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_SOURCE: ${{ inputs.source }}
        SLIPWAY_COMMITS: ${{ inputs.commits }}
        SLIPWAY_PLAN_DIR: ${{ inputs.plan_dir }}
        SLIPWAY_WORK: ${{ inputs.work }}
        SLIPWAY_PLATFORM: ${{ inputs.platform }}
        SLIPWAY_PREPARED_DIR: ${{ inputs.prepared_dir }}
        SLIPWAY_DIGEST_DIR: ${{ inputs.digest_dir }}
        SLIPWAY_RESULT_DIR: ${{ inputs.result_dir }}
        SLIPWAY_ARCHIVE: ${{ inputs.archive }}
        SLIPWAY_IMAGES: ${{ inputs.images }}
        SLIPWAY_DIGEST: ${{ inputs.digest }}
        SLIPWAY_PLANNED: ${{ inputs.planned }}
        SLIPWAY_PASSED: ${{ inputs.passed }}
