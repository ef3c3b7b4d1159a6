# Made from tools/workflows/relay-release.ts by `npm run generate`.
# Starts a workflow for each release that another one has tagged with its own token.
name: Relay release

on:
  workflow_call:
    inputs:
      workflow:
        description: The file of the workflow to start. It needs a workflow_dispatch trigger.
        type: string
        required: true
      tags:
        description: Only tags that pass one of these filters, as in a workflow's own. One a line.
        type: string
        default: "**"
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
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  relay-release:
    name: Relay release
    if: github.event.workflow_run.conclusion == 'success'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
      actions: write
      contents: read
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          sparse-checkout: .github
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" relay-release
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_WORKFLOW: ${{ inputs.workflow }}
          SLIPWAY_TAGS: ${{ inputs.tags }}
