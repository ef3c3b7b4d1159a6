# Made from scripts/review-brief.ts by `npm run generate`.
name: Slipway review-brief
description: Keep a comment that tells reviewers which surfaces a pull request touches.
inputs:
  pull-request-number:
    description: The pull request. By default the event's.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the changed files and comments.
    default: ${{ github.token }}
outputs:
  comment-url:
    description: The comment's address.
    value: ${{ steps.slipway.outputs.comment-url }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" review-brief
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PULL_REQUEST_NUMBER: ${{ inputs.pull-request-number }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
