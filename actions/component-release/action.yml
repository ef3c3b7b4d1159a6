# Made from scripts/component-release.ts by `npm run generate`.
name: Slipway component-release
description: Version and release each component of a repository on its own.
inputs:
  command:
    description: One of plan, prepare, publish.
    required: true
  config:
    description: Lists the components. The default is also looked for in the root.
    default: .github/release-please-config.json
  manifest:
    description: Holds their versions. The default is also looked for as .release-please-manifest.json.
    default: .github/release-please-manifest.json
  changelog-file:
    description: "For prepare: The changelog."
    default: CHANGELOG.md
  remote:
    description: "For prepare, publish: The remote, by name or URL. By default origin, or else the runner's repository."
  dry-run:
    description: "For prepare, publish: Say what would be done, and change nothing."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches history and tags; for prepare and publish, also writes.
    default: ${{ github.token }}
outputs:
  releases:
    description: A list of {component, previous, version, tag}.
    value: ${{ steps.slipway.outputs.releases }}
  has-releases:
    description: "For plan: Whether that list has an entry."
    value: ${{ steps.slipway.outputs.has-releases }}
  pull-request-url:
    description: "For prepare: The pull request's address."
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
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" component-release
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
        SLIPWAY_MANIFEST: ${{ inputs.manifest }}
        SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
