# Made from scripts/project-board.ts by `npm run generate`.
name: Slipway project-board
description: Move issues and pull requests across a Projects board, from Backlog to Released.
inputs:
  project:
    description: The board's number or address, or first for the owner's first open one by title.
  stage:
    description: Move all merged work on to this, instead of following the event. One of release-prepared, released.
  pr:
    description: The pull request. By default the event's.
  status-field:
    description: The board's field for the status.
    default: Status
  statuses:
    description: Your names for backlog, in-progress, in-review, ready-to-merge, merged, release-prepared and released. One a line.
  release-branch-prefix:
    description: What a release pull request's branch starts with.
    default: release/v
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Must be one that may write to projects, which the workflow token never can.
    default: ${{ github.token }}
outputs:
  moves:
    description: A list of what moved where.
    value: ${{ steps.slipway.outputs.moves }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" project-board
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PROJECT: ${{ inputs.project }}
        SLIPWAY_STAGE: ${{ inputs.stage }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_STATUS_FIELD: ${{ inputs.status-field }}
        SLIPWAY_STATUSES: ${{ inputs.statuses }}
        SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
