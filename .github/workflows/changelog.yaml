# Made from tools/workflows/changelog.ts by `npm run generate`.
# Checks that pull requests add a changelog entry, prepares the release pull request on dispatch, and publishes it
# when it is merged.
name: Changelog

on:
  workflow_call:
    inputs:
      changelog-file:
        description: The changelog.
        type: string
        default: CHANGELOG.md
      release-branch-prefix:
        description: What stands before the version in a release branch's name.
        type: string
        default: release/v
      skip-label:
        description: A pull request with this label needs no entry.
        type: string
        default: skip-changelog
      version:
        description: The version to release. By default the next one.
        type: string
      tag-format:
        description: The release's tag, such as v{version}. By default as the existing tags and links have it.
        type: string
      base-branch:
        description: The branch to release from. By default the default branch.
        type: string
      test-workflow:
        description: A workflow to start on the release branch, such as ci.yaml.
        type: string
      test-workflow-inputs:
        description: That workflow's inputs, as NAME=value. One a line, as NAME=value.
        type: string
      floating-tags:
        description: Also move the tags vX and vX.Y to a stable release.
        type: boolean
        default: false
      project:
        description: A Projects board whose merged work moves on with the release. By default the variable PROJECT.
        type: string
      project-statuses:
        description: Your names for backlog, in-progress, in-review, ready-to-merge, merged, release-prepared and released. One a line, as NAME=value.
        type: string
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
      project-token:
        description: Writes to that board.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      version:
        description: The version that was prepared or published.
        value: ${{ jobs.prepare.outputs.version || jobs.publish.outputs.version }}
      pull-request-url:
        description: The pull request's address.
        value: ${{ jobs.prepare.outputs.pull-request-url }}
      tag:
        description: The release's tag.
        value: ${{ jobs.publish.outputs.tag }}
      release-url:
        description: The release's address.
        value: ${{ jobs.publish.outputs.release-url }}

permissions: {}

env:
  HAS_BOARD: ${{ secrets.project-token != '' }}

jobs:
  dependabot:
    name: Add Dependabot's entry
    if: github.event_name == 'pull_request' && github.event.action != 'closed' && github.event.pull_request.user.login == 'dependabot[bot]' && github.event.pull_request.head.repo.full_name == github.repository
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      contents: write
      pull-requests: read
    outputs:
      commit: ${{ steps.entry.outputs.commit }}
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
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - id: entry
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" changelog dependabot
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_SKIP_LABEL: ${{ inputs.skip-label }}

  validate:
    name: Validate PR Changelog
    needs: dependabot
    if: ${{ !cancelled() && github.event_name == 'pull_request' && github.event.action != 'closed' }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      contents: read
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          ref: ${{ needs.dependabot.result == 'success' && needs.dependabot.outputs.commit || '' }}
          sparse-checkout: ${{ !contains(inputs.changelog-file, '/') && '.github' || '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" changelog check
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
          SLIPWAY_SKIP_LABEL: ${{ inputs.skip-label }}

  validation:
    name: Changelog Validation
    needs: validate
    if: always() && (github.event_name == 'merge_group' || (github.event_name == 'pull_request' && github.event.action != 'closed'))
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    steps:
      - if: github.event_name == 'pull_request' && needs.validate.result != 'success'
        run: echo "::error::The changelog did not pass. See the job Validate PR Changelog." && exit 1

  prepare:
    name: Prepare the release
    if: github.event_name == 'workflow_dispatch'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      actions: write
      contents: write
      pull-requests: write
    outputs:
      version: ${{ steps.prepare.outputs.version }}
      pull-request-url: ${{ steps.prepare.outputs.pull-request-url }}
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
          permission-actions: ${{ inputs.test-workflow && 'write' || '' }}
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - id: prepare
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" changelog prepare
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
          SLIPWAY_VERSION: ${{ inputs.version }}
          SLIPWAY_TAG_FORMAT: ${{ inputs.tag-format }}
          SLIPWAY_BASE_BRANCH: ${{ inputs.base-branch }}
          SLIPWAY_TEST_WORKFLOW: ${{ inputs.test-workflow }}
          SLIPWAY_TEST_WORKFLOW_INPUTS: ${{ inputs.test-workflow-inputs }}
      - if: env.HAS_BOARD == 'true' && steps.prepare.outputs.pull-request-url != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" project-board --stage release-prepared
        env:
          GITHUB_TOKEN: ${{ secrets.project-token }}
          SLIPWAY_PROJECT: ${{ inputs.project || vars.PROJECT }}
          SLIPWAY_STATUSES: ${{ inputs.project-statuses }}

  publish:
    name: Publish the release
    if: github.event.action == 'closed' && github.event.pull_request.merged && startsWith(github.event.pull_request.head.ref, inputs.release-branch-prefix)
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      contents: write
      pull-requests: read
    outputs:
      version: ${{ steps.publish.outputs.version }}
      tag: ${{ steps.publish.outputs.tag }}
      release-url: ${{ steps.publish.outputs.release-url }}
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
      - id: publish
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" changelog publish
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
          SLIPWAY_TAG_FORMAT: ${{ inputs.tag-format }}
          SLIPWAY_FLOATING_TAGS: ${{ inputs.floating-tags }}
      - if: env.HAS_BOARD == 'true' && steps.publish.outputs.tag != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" project-board --stage released
        env:
          GITHUB_TOKEN: ${{ secrets.project-token }}
          SLIPWAY_PROJECT: ${{ inputs.project || vars.PROJECT }}
          SLIPWAY_STATUSES: ${{ inputs.project-statuses }}
