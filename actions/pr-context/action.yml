# Made from scripts/pr-context.ts by `npm run generate`.
name: Slipway pr-context
description: Find the event's pull request, also a fork's from workflow_run, and tell whether its sender may write.
inputs:
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads pull requests and permissions.
    default: ${{ github.token }}
outputs:
  number:
    description: The pull request; empty when the event has none, or it has moved on.
    value: ${{ steps.slipway.outputs.number }}
  base-sha:
    description: Its base's commit.
    value: ${{ steps.slipway.outputs.base-sha }}
  head-sha:
    description: Its own commit.
    value: ${{ steps.slipway.outputs.head-sha }}
  is-fork:
    description: Whether it comes from a fork.
    value: ${{ steps.slipway.outputs.is-fork }}
  can-write:
    description: Whether whoever caused the event may write to the repository.
    value: ${{ steps.slipway.outputs.can-write }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" pr-context
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
