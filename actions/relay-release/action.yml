# Made from scripts/relay-release.ts by `npm run generate`.
name: Slipway relay-release
description: Start a workflow for each release that a run has tagged, which the run's own token cannot do.
inputs:
  workflow:
    description: The file of the workflow to start. It needs a workflow_dispatch trigger.
    required: true
  tags:
    description: Only tags that pass one of these filters, as in a workflow's own. One a line.
    default: "**"
  run-id:
    description: The run. By default the event's.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the run and starts the workflow.
    default: ${{ github.token }}
outputs:
  tags:
    description: A list of the tags for which the workflow was started.
    value: ${{ steps.slipway.outputs.tags }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" relay-release
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_WORKFLOW: ${{ inputs.workflow }}
        SLIPWAY_TAGS: ${{ inputs.tags }}
        SLIPWAY_RUN_ID: ${{ inputs.run-id }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
