# Made from tools/workflows/release-train.ts by `npm run generate`.
# Tags and releases each push to a release-X.Y branch. To build and publish something as well, take release.yaml.
name: Release train

on:
  workflow_call:
    inputs:
      promote:
        description: On a release branch, make the stable X.Y.0 instead of another candidate.
        type: boolean
        default: false
      tag-prefix:
        description: What stands before the version in a tag. By default nothing, or for a Go module its folder and v.
        type: string
      development-branch:
        description: The branch for new work.
        type: string
        default: development
      release-branch-prefix:
        description: What stands before X.Y in a release branch's name.
        type: string
        default: release-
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
    outputs:
      next-version:
        description: The version.
        value: ${{ jobs.release.outputs.next-version }}
      is-latest:
        description: Whether it is the highest stable version.
        value: ${{ jobs.release.outputs.is-latest }}
      tag:
        description: The tag; empty for a development build.
        value: ${{ jobs.release.outputs.tag }}

permissions: {}

jobs:
  release:
    name: Release
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
    outputs:
      next-version: ${{ steps.version.outputs.next-version }}
      is-latest: ${{ steps.version.outputs.is-latest }}
      tag: ${{ steps.publish.outputs.tag }}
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
          sparse-checkout: .github
      - id: app
        if: inputs.app-client-id != '' && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')
        uses: actions/create-github-app-token@1b10c78c7865c340bc4f6099eb2f838309f1e8c3 # v3.1.1
        with:
          client-id: ${{ inputs.app-client-id }}
          private-key: ${{ secrets.app-private-key }}
          permission-contents: write
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - id: version
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train version
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_PROMOTE: ${{ inputs.promote }}
          SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
          SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
      - id: publish
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train publish
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_PROMOTE: ${{ inputs.promote }}
          SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
          SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
