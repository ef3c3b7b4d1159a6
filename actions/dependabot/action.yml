# Made from scripts/dependabot.ts by `npm run generate`.
name: Slipway dependabot
description: Approve Dependabot's pull requests, and have the small ones merge themselves.
inputs:
  pr:
    description: The pull request. By default the event's.
  update-types:
    description: Which of patch, minor and major may merge. One a line.
    default: |-
      patch
      minor
  groups:
    description: Only updates in these groups merge. By default any do. One a line.
  merge-method:
    description: How to merge. One of squash, merge, rebase.
    default: squash
  approve:
    description: Approve, whether or not it may merge.
    default: "true"
  changelog-file:
    description: The changelog, to which Slipway may have added the entry.
    default: CHANGELOG.md
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Approves, and turns auto-merge on.
    default: ${{ github.token }}
outputs:
  approved:
    description: Whether it is approved.
    value: ${{ steps.slipway.outputs.approved }}
  auto-merge:
    description: Whether it merges once its checks pass.
    value: ${{ steps.slipway.outputs.auto-merge }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" dependabot
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_UPDATE_TYPES: ${{ inputs.update-types }}
        SLIPWAY_GROUPS: ${{ inputs.groups }}
        SLIPWAY_MERGE_METHOD: ${{ inputs.merge-method }}
        SLIPWAY_APPROVE: ${{ inputs.approve }}
        SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
