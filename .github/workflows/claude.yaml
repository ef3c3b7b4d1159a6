# Made from tools/workflows/claude.ts by `npm run generate`.
# Has Claude answer a writer who mentions @claude. It cannot push.
name: Claude

on:
  workflow_call:
    inputs:
      claude-args:
        description: More arguments for the vendor's action.
        type: string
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
      claude-api-key:
        description: An Anthropic API key.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  claude:
    name: Claude
    if: contains(github.event.comment.body || github.event.review.body || github.event.issue.body, '@claude')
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
      - id: pull
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pr-context
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: steps.pull.outputs.can-write == 'true' && steps.pull.outputs.is-fork != 'true'
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: true
          ref: ${{ github.event.repository.default_branch }}
      - if: steps.pull.outputs.can-write == 'true' && steps.pull.outputs.is-fork != 'true'
        uses: anthropics/claude-code-action@24dcd50c0568f0fc9e9211213a4fd2d9eb15c4e0 # v1.0.200
        with:
          anthropic_api_key: ${{ secrets.claude-api-key }}
          github_token: ${{ github.token }}
          claude_args: ${{ inputs.claude-args }}
