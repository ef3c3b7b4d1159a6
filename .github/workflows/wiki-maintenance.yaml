# Made from tools/workflows/wiki-maintenance.ts by `npm run generate`.
# Publishes a merged pull request's wiki preview, and deletes the previews of closed ones.
name: Wiki maintenance

on:
  workflow_call:
    inputs:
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
  maintain:
    name: Publish and clean up
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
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
      - if: github.event.pull_request.merged && github.event.pull_request.base.ref == github.event.repository.default_branch
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" wiki-branch publish
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: github.event.action == 'closed'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" wiki-branch remove
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" wiki-branch prune
        env:
          GITHUB_TOKEN: ${{ github.token }}
