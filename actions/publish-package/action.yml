# Made from scripts/publish-package.ts by `npm run generate`.
name: Slipway publish-package
description: Build and publish the project's package, once its version is stamped.
inputs:
  version:
    description: The stamped version.
    required: true
  latest:
    description: It is the highest stable version. A candidate or a development build never becomes latest.
    default: "false"
  language:
    description: By default the repository's files decide. One of php, java, python, node, go, rust, docker, other.
  registry-url:
    description: The registry to publish to. By default as the package or its manager is configured.
  npm-token:
    description: That registry's token; without it, npm's own sign-in or trusted publishing. Pass it by its variable.
  candidate-dist-tag:
    description: npm's dist-tag for a release candidate, in which {line} stands for X.Y.
    default: next
  pypi-token:
    description: Reaches `make publish` as PYPI_TOKEN, or else uv, Poetry or twine. Pass it by its variable.
  build-only:
    description: Build a Python package into dist, for another job to upload.
    default: "false"
  publish-crates:
    description: Publish a Cargo project's crates, each after those that it needs.
    default: "false"
  cargo-token:
    description: Their registry's token; without it, Cargo's own sign-in. Pass it by its variable.
  publish-command:
    description: Builds and publishes, in place of the language's usual way. It sees VERSION.
  env:
    description: More variables for building and publishing. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  published:
    description: Whether this run published.
    value: ${{ steps.slipway.outputs.published }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" publish-package
      env:
        SLIPWAY_VERSION: ${{ inputs.version }}
        SLIPWAY_LATEST: ${{ inputs.latest }}
        SLIPWAY_LANGUAGE: ${{ inputs.language }}
        SLIPWAY_REGISTRY_URL: ${{ inputs.registry-url }}
        SLIPWAY_NPM_TOKEN: ${{ inputs.npm-token }}
        SLIPWAY_CANDIDATE_DIST_TAG: ${{ inputs.candidate-dist-tag }}
        SLIPWAY_PYPI_TOKEN: ${{ inputs.pypi-token }}
        SLIPWAY_BUILD_ONLY: ${{ inputs.build-only }}
        SLIPWAY_PUBLISH_CRATES: ${{ inputs.publish-crates }}
        SLIPWAY_CARGO_TOKEN: ${{ inputs.cargo-token }}
        SLIPWAY_PUBLISH_COMMAND: ${{ inputs.publish-command }}
        SLIPWAY_ENV: ${{ inputs.env }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
