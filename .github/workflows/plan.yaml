# Made from tools/workflows/plan.ts by `npm run generate`.
# Decides which images to build, for jobs of your own to fan out over.
name: Plan

on:
  workflow_call:
    inputs:
      config:
        description: The images file, JSON or YAML.
        type: string
        default: .github/images.json
      base:
        description: Plan what changed since the merge base with this, or since last-success. By default the event or the default branch decides.
        type: string
      head:
        description: Plan up to this commit. By default the event's commit, or on a laptop the working tree.
        type: string
      tag:
        description: Plan the release <image>/v<semver>. By default the pushed tag.
        type: string
      all:
        description: Plan everything, whatever changed.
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
    outputs:
      matrix_json:
        description: A list with one entry for each image to build.
        value: ${{ jobs.plan.outputs.matrix_json }}
      has_builds:
        description: Whether matrix_json has an entry.
        value: ${{ jobs.plan.outputs.has_builds }}
      is_release:
        description: Whether the plan is for a release tag.
        value: ${{ jobs.plan.outputs.is_release }}
      groups_matrix_json:
        description: A list with one entry for each group to build.
        value: ${{ jobs.plan.outputs.groups_matrix_json }}
      has_group_builds:
        description: Whether groups_matrix_json has an entry.
        value: ${{ jobs.plan.outputs.has_group_builds }}
      batches_json:
        description: The entries of matrix_json in lists of at most 256, which is all that one matrix holds.
        value: ${{ jobs.plan.outputs.batches_json }}
      waves_json:
        description: The entries of matrix_json in lists, each built after the one before, as depends_on requires.
        value: ${{ jobs.plan.outputs.waves_json }}

permissions: {}

jobs:
  plan:
    name: Plan
    runs-on: ${{ inputs.runs_on }}
    timeout-minutes: 15
    permissions:
      actions: read
      contents: read
    outputs:
      matrix_json: ${{ steps.plan.outputs.matrix_json }}
      has_builds: ${{ steps.plan.outputs.has_builds }}
      is_release: ${{ steps.plan.outputs.is_release }}
      groups_matrix_json: ${{ steps.plan.outputs.groups_matrix_json }}
      has_group_builds: ${{ steps.plan.outputs.has_group_builds }}
      batches_json: ${{ steps.plan.outputs.batches_json }}
      waves_json: ${{ steps.plan.outputs.waves_json }}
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
      - id: plan
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" plan
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_CONFIG: ${{ inputs.config }}
          SLIPWAY_BASE: ${{ inputs.base }}
          SLIPWAY_HEAD: ${{ inputs.head }}
          SLIPWAY_TAG: ${{ inputs.tag }}
          SLIPWAY_ALL: ${{ inputs.all }}
