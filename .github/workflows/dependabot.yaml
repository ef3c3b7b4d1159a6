# Made from tools/workflows/dependabot.ts by `npm run generate`.
# Approves Dependabot's pull requests, and has the small ones merge themselves.
name: Dependabot

on:
  workflow_call:
    inputs:
      update-types:
        description: Which of patch, minor and major may merge. One a line. By default "patch, minor".
        type: string
      groups:
        description: Only updates in these groups merge. By default any do. One a line.
        type: string
      merge-method:
        description: How to merge. One of squash, merge, rebase.
        type: string
        default: squash
      approve:
        description: Approve, whether or not it may merge.
        type: boolean
        default: true
      changelog-file:
        description: The changelog, to which Slipway may have added the entry.
        type: string
        default: CHANGELOG.md
      app-client-id:
        description: A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.
        type: string
      app-workflows-permission:
        description: Ask for the App's Workflows permission, which a push across a change in .github/workflows needs.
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
      app-private-key:
        description: That App's private key.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  dependabot:
    name: Dependabot
    if: github.event.pull_request.user.login == 'dependabot[bot]'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
      contents: write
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
      - id: app
        if: inputs.app-client-id != '' && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')
        uses: actions/create-github-app-token@1b10c78c7865c340bc4f6099eb2f838309f1e8c3 # v3.1.1
        with:
          client-id: ${{ inputs.app-client-id }}
          private-key: ${{ secrets.app-private-key }}
          permission-contents: write
          permission-pull-requests: write
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" dependabot
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_UPDATE_TYPES: ${{ inputs.update-types }}
          SLIPWAY_GROUPS: ${{ inputs.groups }}
          SLIPWAY_MERGE_METHOD: ${{ inputs.merge-method }}
          SLIPWAY_APPROVE: ${{ inputs.approve }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
