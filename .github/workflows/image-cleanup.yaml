# Made from tools/workflows/image-cleanup.ts by `npm run generate`.
# Deletes untagged versions from GitHub's container registry, unless something kept refers to them.
name: Image clean-up

on:
  workflow_call:
    inputs:
      packages:
        description: The packages' names. By default the repository's name. One a line.
        type: string
      min_age_days:
        description: "Younger versions stay: a build may be about to merge them."
        type: number
        default: 7
      expire_tags_days:
        description: Also delete versions this old that have only the tags of commits, pull requests and records.
        type: string
      registry:
        description: The registry's host.
        type: string
        default: ghcr.io
      dry_run:
        description: Say what would be done, and change nothing.
        type: boolean
        default: false
      runs_on:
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
  clean:
    name: Delete untagged versions
    runs-on: ${{ inputs.runs_on }}
    timeout-minutes: 60
    permissions:
      contents: read
      packages: write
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" image-cleanup
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_PACKAGES: ${{ inputs.packages }}
          SLIPWAY_MIN_AGE_DAYS: ${{ inputs.min_age_days }}
          SLIPWAY_EXPIRE_TAGS_DAYS: ${{ inputs.expire_tags_days }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
