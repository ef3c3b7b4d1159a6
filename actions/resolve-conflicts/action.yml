# Made from scripts/resolve-conflicts.ts by `npm run generate`.
name: Slipway resolve-conflicts
description: Merge the base into pull requests that conflict only in the changelog and the wiki pointer.
inputs:
  pr:
    description: Only this pull request. By default the event's, if it has one.
  base-branch:
    description: Only pull requests into this branch. On a push, by default those into or from the pushed one.
  changelog-file:
    description: The changelog.
    default: CHANGELOG.md
  submodule-path:
    description: The submodule whose pointer the pull request keeps.
    default: .github/wiki
  remote:
    description: The remote, by name or URL. By default origin, or else the runner's repository.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Lists the pull requests and pushes to their branches.
    default: ${{ github.token }}
outputs:
  resolved:
    description: A list of the pull requests that were merged and pushed.
    value: ${{ steps.slipway.outputs.resolved }}
  skipped:
    description: "A list of those left for a person: forks, and other conflicts."
    value: ${{ steps.slipway.outputs.skipped }}
  untouched:
    description: A list of those with no conflict.
    value: ${{ steps.slipway.outputs.untouched }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" resolve-conflicts
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_BASE_BRANCH: ${{ inputs.base-branch }}
        SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
        SLIPWAY_SUBMODULE_PATH: ${{ inputs.submodule-path }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
