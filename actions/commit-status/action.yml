# Made from scripts/commit-status.ts by `npm run generate`.
name: Slipway commit-status
description: Record a job's result as a commit status, since a dispatched run's checks count for no pull request.
inputs:
  context:
    description: The required check's name.
    required: true
  result:
    description: The job's result. Only success passes. One of success, failure, cancelled, skipped.
    required: true
  sha:
    description: The commit. By default the run's.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Writes the status.
    default: ${{ github.token }}
outputs: {}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" commit-status
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_CONTEXT: ${{ inputs.context }}
        SLIPWAY_RESULT: ${{ inputs.result }}
        SLIPWAY_SHA: ${{ inputs.sha }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
