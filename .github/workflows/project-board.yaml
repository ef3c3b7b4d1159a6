# Made from tools/workflows/project-board.ts by `npm run generate`.
# Moves issues and pull requests across a Projects board.
name: Project board

on:
  workflow_call:
    inputs:
      project:
        description: The board's number or address, or first for the owner's first open one by title. By default the variable PROJECT.
        type: string
      stage:
        description: Move all merged work on to this, instead of following the event. One of release-prepared, released.
        type: string
      status-field:
        description: The board's field for the status.
        type: string
        default: Status
      statuses:
        description: Your names for backlog, in-progress, in-review, ready-to-merge, merged, release-prepared and released. One a line, as NAME=value.
        type: string
      release-branch-prefix:
        description: What a release pull request's branch starts with.
        type: string
        default: release/v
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
      project-token:
        description: Writes to the project, issues and pull requests. The workflow token cannot reach Projects.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  project-board:
    name: Project board
    if: github.event_name != 'pull_request_review' || github.actor != 'dependabot[bot]'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" project-board
        env:
          GITHUB_TOKEN: ${{ secrets.project-token }}
          SLIPWAY_PROJECT: ${{ inputs.project || vars.PROJECT }}
          SLIPWAY_STAGE: ${{ inputs.stage }}
          SLIPWAY_STATUS_FIELD: ${{ inputs.status-field }}
          SLIPWAY_STATUSES: ${{ inputs.statuses }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
