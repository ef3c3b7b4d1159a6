# Made from scripts/changeset.ts by `npm run generate`.
name: Slipway changeset
description: Require changesets on pull requests, and release npm packages with them.
inputs:
  command:
    description: One of check, release.
    required: true
  against:
    description: "For check: The branch's base. By default the pull request's, or the default branch."
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  snapshot_tag:
    description: "For release: Publish a snapshot under this dist-tag instead."
  version-command:
    description: "For release: Runs in place of `changeset version`."
  build-command:
    description: "For release: Runs before publishing. By default the root's build script, if it has one."
  sign-commits:
    description: "For release: Have GitHub sign the version commit, as a branch's rules may demand."
    default: "false"
  registry-url:
    description: "For release: The registry to publish to. By default as the package or its manager is configured."
  npm-token:
    description: "For release: That registry's token; without it, npm's own sign-in or trusted publishing. Pass it by its variable."
  remote:
    description: "For release: The remote, by name or URL. By default origin, or else the runner's repository."
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches history and comments; for release, also pushes and publishes.
    default: ${{ github.token }}
outputs:
  status:
    description: "For check: passed, skipped or failed."
    value: ${{ steps.slipway.outputs.status }}
  packages:
    description: "For check: A list of the changed packages' names. For release: A list of the published packages, as {name, version}."
    value: ${{ steps.slipway.outputs.packages }}
  published:
    description: "For release: Whether anything was published."
    value: ${{ steps.slipway.outputs.published }}
  pull-request-url:
    description: "For release: The version pull request's address."
    value: ${{ steps.slipway.outputs.pull-request-url }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" changeset
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_AGAINST: ${{ inputs.against }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_SNAPSHOT_TAG: ${{ inputs.snapshot_tag }}
        SLIPWAY_VERSION_COMMAND: ${{ inputs.version-command }}
        SLIPWAY_BUILD_COMMAND: ${{ inputs.build-command }}
        SLIPWAY_SIGN_COMMITS: ${{ inputs.sign-commits }}
        SLIPWAY_REGISTRY_URL: ${{ inputs.registry-url }}
        SLIPWAY_NPM_TOKEN: ${{ inputs.npm-token }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
