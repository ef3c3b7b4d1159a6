# Made from tools/workflows/labels.ts by `npm run generate`.
# Labels pull requests by their paths and their issues; on any other event, syncs the repository's labels.
name: Labels

on:
  workflow_call:
    inputs:
      rules:
        description: The rules. By default, do-not-notify when only .github changed.
        type: string
      linked:
        description: Copy the labels of the issues that a pull request closes.
        type: boolean
        default: true
      file:
        description: The labels, JSON or YAML.
        type: string
        default: .github/labels.yaml
      prune:
        description: Delete those that it does not list.
        type: boolean
        default: false
      allow-rollback:
        description: Go on even when a newer commit's run has been here first.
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
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  label:
    name: Label
    if: startsWith(github.event_name, 'pull_request')
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
      contents: read
      issues: write
      pull-requests: write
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
      - if: inputs.rules != ''
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          ref: ${{ github.event.pull_request.base.ref }}
          sparse-checkout: /${{ inputs.rules }}
          sparse-checkout-cone-mode: false
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" labels paths
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_RULES: ${{ inputs.rules }}
      - if: inputs.linked
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" labels linked
        env:
          GITHUB_TOKEN: ${{ github.token }}

  sync:
    name: Sync
    if: ${{ !startsWith(github.event_name, 'pull_request') }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: read
      issues: write
      pull-requests: write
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" labels sync
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_FILE: ${{ inputs.file }}
          SLIPWAY_PRUNE: ${{ inputs.prune }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
