# Made from scripts/retry-transient.ts by `npm run generate`.
name: Slipway retry-transient
description: Re-run a run's failed jobs once, if every one failed on a known transient fault.
inputs:
  run-id:
    description: The run. By default the event's.
  signatures:
    description: More texts that mark a fault as transient. One a line.
  ignore-jobs:
    description: Aggregate jobs, which fail only because another did. One a line.
    default: |-
      Images
      Changelog Validation
      CI
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the jobs' logs and re-runs them.
    default: ${{ github.token }}
outputs:
  retried:
    description: Whether the jobs were started again.
    value: ${{ steps.slipway.outputs.retried }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" retry-transient
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_RUN_ID: ${{ inputs.run-id }}
        SLIPWAY_SIGNATURES: ${{ inputs.signatures }}
        SLIPWAY_IGNORE_JOBS: ${{ inputs.ignore-jobs }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
