# Made from tools/workflows/npm-release.ts by `npm run generate`.
# Keeps Changesets' version pull request, and once that is merged publishes, tags and releases the packages.
name: npm release

on:
  workflow_call:
    inputs:
      snapshot_tag:
        description: Publish a snapshot under this dist-tag instead.
        type: string
      version-command:
        description: Runs in place of `changeset version`.
        type: string
      build-command:
        description: Runs before publishing. By default the root's build script, if it has one.
        type: string
      registry-url:
        description: The registry to publish to. By default as the package or its manager is configured.
        type: string
      sign-commits:
        description: Have GitHub sign the version commit, as a branch's rules may demand.
        type: boolean
        default: false
      node-version:
        description: The Node that builds and publishes. By default that of .nvmrc or .node-version, or else 24.
        type: string
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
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
      npm-token:
        description: The registry's token. Without it, trusted publishing.
      app-private-key:
        description: That App's private key.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      published:
        description: Whether anything was published.
        value: ${{ jobs.release.outputs.published }}
      packages:
        description: A list of the published packages, as {name, version}.
        value: ${{ jobs.release.outputs.packages }}

permissions: {}

jobs:
  release:
    name: Release
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 60
    permissions:
      contents: write
      id-token: write
      pull-requests: write
    outputs:
      published: ${{ steps.release.outputs.published }}
      packages: ${{ steps.release.outputs.packages }}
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
          ref: ${{ github.ref }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node-version || !(hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') && '24' || '' }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node-version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - id: app
        if: inputs.app-client-id != '' && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')
        uses: actions/create-github-app-token@1b10c78c7865c340bc4f6099eb2f838309f1e8c3 # v3.1.1
        with:
          client-id: ${{ inputs.app-client-id }}
          private-key: ${{ secrets.app-private-key }}
          permission-contents: write
          permission-pull-requests: write
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - id: release
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" changeset release
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_SNAPSHOT_TAG: ${{ inputs.snapshot_tag }}
          SLIPWAY_VERSION_COMMAND: ${{ inputs.version-command }}
          SLIPWAY_BUILD_COMMAND: ${{ inputs.build-command }}
          SLIPWAY_REGISTRY_URL: ${{ inputs.registry-url }}
          SLIPWAY_SIGN_COMMITS: ${{ inputs.sign-commits }}
          SLIPWAY_NPM_TOKEN: ${{ secrets.npm-token }}
