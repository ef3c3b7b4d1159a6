# Made from tools/workflows/resolve-conflicts.ts by `npm run generate`.
# Merges the base into pull requests that conflict only in the changelog and the wiki pointer. It checks out none of
# their code.
name: Resolve conflicts

on:
  workflow_call:
    inputs:
      changelog-file:
        description: The changelog.
        type: string
        default: CHANGELOG.md
      submodule-path:
        description: The submodule whose pointer the pull request keeps.
        type: string
        default: .github/wiki
      dry-run:
        description: Say what would be done, and change nothing.
        type: boolean
        default: false
      base-ref:
        description: Only pull requests into this branch. On a push, by default those into or from the pushed one.
        type: string
      pull-request-number:
        description: Only this pull request. By default the event's, if it has one.
        type: string
      app-client-id:
        description: A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.
        type: string
      app-workflows-permission:
        description: Ask for the App's Workflows permission, which a push across a change in .github/workflows needs.
        type: boolean
        default: true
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
  resolve:
    name: Resolve predictable conflicts
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
      pull-requests: read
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
          permission-pull-requests: read
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" resolve-conflicts
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_SUBMODULE_PATH: ${{ inputs.submodule-path }}
          SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
          SLIPWAY_BASE_BRANCH: ${{ inputs.base-ref }}
          SLIPWAY_PR: ${{ inputs.pull-request-number }}
