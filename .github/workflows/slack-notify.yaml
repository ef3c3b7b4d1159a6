# Made from tools/workflows/slack-notify.ts by `npm run generate`.
# Announces a merged pull request in Slack.
name: Slack

on:
  workflow_call:
    inputs:
      skip-label:
        description: A pull request with this label is not announced.
        type: string
        default: do-not-notify
      on-push:
        description: On a push, announce the pull requests that it merged. That works for forks' too.
        type: boolean
        default: false
      runs-on:
        description: The runner's label.
        type: string
        default: ubuntu-latest
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      webhook-url:
        description: A Slack incoming webhook.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  slack-notify:
    name: Slack
    if: github.event.pull_request.merged || (inputs.on-push && github.event_name == 'push')
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
      contents: read
      pull-requests: read
      statuses: write
    steps:
      - if: ${{ !(inputs.gh-workflows-repository || job.workflow_repository) || !(inputs.gh-workflows-ref || job.workflow_sha) }}
        run: echo "::error::This server does not say where Slipway is. Pass gh-workflows-repository and gh-workflows-ref." && exit 1
      - name: Fetch Slipway
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ inputs.gh-workflows-repository || job.workflow_repository }}
          ref: ${{ inputs.gh-workflows-ref || job.workflow_sha }}
          token: ${{ secrets.gh-workflows-token || github.token }}
          sparse-checkout: scripts
          path: .slipway
          persist-credentials: false
      - run: mv .slipway "$RUNNER_TEMP/slipway"
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" slack-notify
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_SKIP_LABEL: ${{ inputs.skip-label }}
          SLIPWAY_WEBHOOK_URL: ${{ secrets.webhook-url }}
