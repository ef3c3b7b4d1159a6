# Made from tools/workflows/artifacts-build.ts by `npm run generate`.
# Runs a build script, and keeps what it made as a workflow artifact. It has neither a key nor an identity.
name: Build artifacts

on:
  workflow_call:
    inputs:
      build-script:
        description: Bash that builds. What it assigns is exported.
        type: string
        required: true
      working-directory:
        description: Where it runs.
        type: string
        default: .
      gh-artifact-directory:
        description: Where it leaves the artifacts, from there.
        type: string
        required: true
      build-env:
        description: Its variables, besides MATRIX_JSON. One a line, as NAME=value.
        type: string
      node-version:
        description: The Node for the build. By default that of .nvmrc or .node-version, or else the runner's own.
        type: string
      gh-artifact-name:
        description: The workflow artifact to make.
        type: string
        default: build-artifacts
      gh-retention-days:
        description: How long workflow artifacts are kept.
        type: number
        default: 7
      gh-source-path:
        description: Check the source out into this folder.
        type: string
      gh-source-repository:
        description: Build this public repository instead.
        type: string
      gh-source-ref:
        description: Build this branch, tag or commit instead.
        type: string
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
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
    outputs:
      gh-artifact-name:
        description: The artifact that was made.
        value: ${{ jobs.build.outputs.gh-artifact-name }}

permissions: {}

jobs:
  build:
    name: Build
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 240
    permissions:
      contents: read
    outputs:
      gh-artifact-name: ${{ inputs.gh-artifact-name }}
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
          repository: ${{ inputs.gh-source-repository || github.repository }}
          ref: ${{ inputs.gh-source-ref }}
          path: ${{ inputs.gh-source-path }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: inputs.node-version != '' || hashFiles('.nvmrc', '.node-version') != ''
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node-version }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node-version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts build
        env:
          SLIPWAY_BUILD_SCRIPT: ${{ inputs.build-script }}
          SLIPWAY_WORKING_DIRECTORY: ${{ inputs.working-directory }}
          SLIPWAY_GH_ARTIFACT_DIRECTORY: ${{ inputs.gh-artifact-directory }}
          SLIPWAY_BUILD_ENV: ${{ inputs.build-env }}
          SLIPWAY_TARGET: ${{ runner.temp }}/leg
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.gh-artifact-name }}
          path: ${{ runner.temp }}/leg/default
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: ${{ inputs.gh-retention-days }}
