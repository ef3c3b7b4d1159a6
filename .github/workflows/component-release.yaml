# Made from tools/workflows/component-release.ts by `npm run generate`.
# On each push, publishes the versions that the manifest names, and keeps one release pull request for the next ones.
name: Component release

on:
  workflow_call:
    inputs:
      config:
        description: Lists the components. The default is also looked for in the root.
        type: string
        default: .github/release-please-config.json
      manifest:
        description: Holds their versions. The default is also looked for as .release-please-manifest.json.
        type: string
        default: .github/release-please-manifest.json
      changelog-file:
        description: The changelog.
        type: string
        default: CHANGELOG.md
      rules:
        description: Whose rules decide. By default the repository's last release tells. One of auto, slipway, release-please, release-please-16.
        type: string
        default: auto
      count-late-commits:
        description: Under Release Please's rules, also count a commit that was written before the last release and merged after it.
        type: boolean
        default: false
      release-type:
        description: Release one package of this type, such as node, with no config and no manifest.
        type: string
      package-path:
        description: With release-type, the package's folder.
        type: string
      settings:
        description: With release-type, more of the config's keys, as a JSON object.
        type: string
      floating-tags:
        description: Under Release Please's rules, also move vX and vX.Y. Slipway's own always do.
        type: boolean
        default: false
      app-client-id:
        description: A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.
        type: string
      app-workflows-permission:
        description: Ask for the App's Workflows permission, which a push across a change in .github/workflows needs.
        type: boolean
        default: true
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
      releases_created:
        description: Whether anything was released.
        value: ${{ jobs.release.outputs.releases_created }}
      paths_released:
        description: A list of the released packages' paths.
        value: ${{ jobs.release.outputs.paths_released }}
      paths:
        description: For each of those paths, an object with the outputs from release_created to upload_url.
        value: ${{ jobs.release.outputs.paths }}
      release_created:
        description: true if the package . was released, and else empty.
        value: ${{ jobs.release.outputs.release_created }}
      tag_name:
        description: If the package . was released, its tag.
        value: ${{ jobs.release.outputs.tag_name }}
      version:
        description: If the package . was released, its version.
        value: ${{ jobs.release.outputs.version }}
      sha:
        description: If the package . was released, its commit.
        value: ${{ jobs.release.outputs.sha }}
      releases:
        description: What this run published, as a list of {component, previous, version, tag}.
        value: ${{ jobs.release.outputs.releases }}

permissions: {}

jobs:
  release:
    name: Release
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
      pull-requests: write
    outputs:
      releases: ${{ steps.publish.outputs.releases }}
      releases_created: ${{ steps.publish.outputs.releases_created }}
      paths_released: ${{ steps.publish.outputs.paths_released }}
      paths: ${{ steps.publish.outputs.paths }}
      release_created: ${{ steps.publish.outputs.release_created }}
      tag_name: ${{ steps.publish.outputs.tag_name }}
      version: ${{ steps.publish.outputs.version }}
      sha: ${{ steps.publish.outputs.sha }}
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
      - id: publish
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" component-release publish
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CONFIG: ${{ inputs.config }}
          SLIPWAY_MANIFEST: ${{ inputs.manifest }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_RULES: ${{ inputs.rules }}
          SLIPWAY_COUNT_LATE_COMMITS: ${{ inputs.count-late-commits }}
          SLIPWAY_RELEASE_TYPE: ${{ inputs.release-type }}
          SLIPWAY_PACKAGE_PATH: ${{ inputs.package-path }}
          SLIPWAY_SETTINGS: ${{ inputs.settings }}
          SLIPWAY_FLOATING_TAGS: ${{ inputs.floating-tags }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" component-release prepare
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_CONFIG: ${{ inputs.config }}
          SLIPWAY_MANIFEST: ${{ inputs.manifest }}
          SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
          SLIPWAY_RULES: ${{ inputs.rules }}
          SLIPWAY_COUNT_LATE_COMMITS: ${{ inputs.count-late-commits }}
          SLIPWAY_RELEASE_TYPE: ${{ inputs.release-type }}
          SLIPWAY_PACKAGE_PATH: ${{ inputs.package-path }}
          SLIPWAY_SETTINGS: ${{ inputs.settings }}
