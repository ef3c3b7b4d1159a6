# Made from tools/workflows/commit-status.ts by `npm run generate`.
# Records a job's result as a commit status, since a dispatched run's checks count for no pull request.
name: Commit status

on:
  workflow_call:
    inputs:
      context:
        description: The required check's name.
        type: string
        required: true
      result:
        description: The job's result. Only success passes. One of success, failure, cancelled, skipped.
        type: string
        required: true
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
  status:
    name: Status
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    permissions:
      contents: read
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" commit-status
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_CONTEXT: ${{ inputs.context }}
          SLIPWAY_RESULT: ${{ inputs.result }}
