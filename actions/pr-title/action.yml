# Made from scripts/pr-title.ts by `npm run generate`.
name: Slipway pr-title
description: Fail unless the pull request's title is a Conventional Commit, and suggest one.
inputs:
  title:
    description: Check this instead of the pull request's.
  pr:
    description: The pull request. By default the event's.
  types:
    description: The allowed types. One a line.
    default: |-
      feat
      fix
      perf
      refactor
      docs
      test
      build
      ci
      chore
      style
      revert
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the current title, and a lone commit's subject.
    default: ${{ github.token }}
outputs:
  suggestion:
    description: A title that would pass; empty when this one does.
    value: ${{ steps.slipway.outputs.suggestion }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" pr-title
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_TITLE: ${{ inputs.title }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_TYPES: ${{ inputs.types }}
