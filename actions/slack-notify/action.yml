# Made from scripts/slack-notify.ts by `npm run generate`.
name: Slipway slack-notify
description: Announce a merged pull request in Slack, once.
inputs:
  pr:
    description: The pull request. By default the event's, or those that the push merged.
  webhook-url:
    description: A Slack incoming webhook. Pass it by its variable.
  skip-label:
    description: A pull request with this label is not announced.
    default: do-not-notify
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the pull request, and marks its merge commit as announced.
    default: ${{ github.token }}
outputs:
  sent:
    description: Whether this run sent a message.
    value: ${{ steps.slipway.outputs.sent }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" slack-notify
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_WEBHOOK_URL: ${{ inputs.webhook-url }}
        SLIPWAY_SKIP_LABEL: ${{ inputs.skip-label }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
