# Made from tools/workflows/dependency-review.ts by `npm run generate`.
# Reviews a pull request's dependencies in a sticky comment. From workflow_run it can comment on a fork's too.
name: Dependency review

on:
  workflow_call:
    inputs:
      gradle:
        description: First submit the graph that security.yaml saved in the run that started this one.
        type: boolean
        default: false
      fail-on-severity:
        description: Fail the dependency review from low, moderate, high or critical on. By default it only reports.
        type: string
      config-file:
        description: A file of the review action's settings, such as the licences to refuse.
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
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  submit:
    name: Submit Gradle's graph
    if: inputs.gradle && github.event.workflow_run.conclusion == 'success'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      actions: read
      contents: write
    steps:
      - uses: gradle/actions/dependency-submission@9c971963bec38e04b3d30dcc455b5382be2fdbfb # v6.3.0
        with:
          dependency-graph: download-and-submit

  review:
    name: Review
    needs: submit
    if: ${{ !cancelled() && contains(fromJSON('["success", "skipped"]'), needs.submit.result) }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 20
    permissions:
      contents: read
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
      - if: inputs.config-file != ''
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          sparse-checkout: ${{ inputs.config-file }}
          sparse-checkout-cone-mode: false
      - id: review
        if: steps.pull.outputs.number != ''
        uses: actions/dependency-review-action@2031cfc080254a8a887f58cffee85186f0e49e48 # v4.9.0
        with:
          base-ref: ${{ steps.pull.outputs.base-sha }}
          head-ref: ${{ steps.pull.outputs.head-sha }}
          warn-only: ${{ inputs.fail-on-severity == '' }}
          fail-on-severity: ${{ inputs.fail-on-severity || 'low' }}
          config-file: ${{ inputs.config-file }}
          retry-on-snapshot-warnings: ${{ inputs.gradle }}
      - id: fits
        name: Try whether the report fits
        if: ${{ !cancelled() && steps.pull.outputs.number != '' }}
        continue-on-error: true
        run: "true"
        env:
          SLIPWAY_BODY: ${{ steps.review.outputs.comment-content }}
      - if: ${{ !cancelled() && steps.pull.outputs.number != '' }}
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" comment --key dependency-review
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_PR: ${{ steps.pull.outputs.number }}
          SLIPWAY_BODY: "${{ steps.fits.outcome == 'failure' && format('The dependency review of {0} ended in {1}. Vulnerable packages: {2}. Its report is cut short here; [the run has all of it]({3}).', steps.pull.outputs.head-sha, steps.review.outcome, join(fromJSON(steps.review.outputs.vulnerable-changes || '[]').*.name, ', ') || 'none', format('{0}/{1}/actions/runs/{2}', github.server_url, github.repository, github.run_id)) || steps.review.outputs.comment-content || format('The dependency review gave no report for {0}.', steps.pull.outputs.head-sha) }}"
