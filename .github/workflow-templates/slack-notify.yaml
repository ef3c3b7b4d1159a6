name: Slack

on:
  push:
    branches: [main]

permissions: {}

jobs:
  slack-notify:
    uses: OWNER/slipway/.github/workflows/slack-notify.yaml@REF
    permissions:
      contents: read
      pull-requests: read
      statuses: write
    with:
      on-push: true
    secrets:
      webhook-url: ${{ secrets.SLACK_WEBHOOK_URL }}
