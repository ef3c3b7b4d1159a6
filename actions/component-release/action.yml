# Made from scripts/component-release.ts by `npm run generate`.
name: Slipway component-release
description: Version and release each component of a repository on its own.
inputs:
  command:
    description: One of plan, prepare, publish, release.
    required: true
  config:
    description: Lists the components. The default is also looked for in the root.
    default: .github/release-please-config.json
  manifest:
    description: Holds their versions. The default is also looked for as .release-please-manifest.json.
    default: .github/release-please-manifest.json
  rules:
    description: Whose rules decide. By default the repository's last release tells. One of auto, slipway, release-please, release-please-16.
    default: auto
  count-late-commits:
    description: Under Release Please's rules, also count a commit that was written before the last release and merged after it.
    default: "false"
  release-type:
    description: Release one package of this type, such as node, with no config and no manifest.
  package-path:
    description: With release-type, the package's folder.
  settings:
    description: With release-type, more of the config's keys, as a JSON object.
  changelog-file:
    description: The changelog.
    default: CHANGELOG.md
  remote:
    description: "For prepare, publish, release: The remote, by name or URL. By default origin, or else the runner's repository."
  dry-run:
    description: "For prepare, publish, release: Say what would be done, and change nothing."
    default: "false"
  floating-tags:
    description: "For publish, release: Under Release Please's rules, also move vX and vX.Y. Slipway's own always do."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches history and tags; for all verbs but plan, also writes.
    default: ${{ github.token }}
  checkout:
    description: Check the repository out first.
    default: "false"
  lfs:
    description: With that, fetch Git LFS files, which otherwise arrive as pointers.
    default: "false"
  submodules:
    description: "With that, fetch submodules: true, recursive or false."
    default: "false"
outputs:
  releases:
    description: A list of {component, previous, version, tag}.
    value: ${{ steps.slipway.outputs.releases }}
  has-releases:
    description: "For plan: Whether that list has an entry."
    value: ${{ steps.slipway.outputs.has-releases }}
  pull-request-url:
    description: "For prepare, release: The pull request's address; of several, the first one's."
    value: ${{ steps.slipway.outputs.pull-request-url }}
  prs_created:
    description: "For prepare, release: Whether a release pull request is open now."
    value: ${{ steps.slipway.outputs.prs_created }}
  pr:
    description: "For prepare, release: The first one, as {number, title, headBranchName, baseBranchName}; empty without one."
    value: ${{ steps.slipway.outputs.pr }}
  prs:
    description: "For prepare, release: A list of all, in that form; empty without one."
    value: ${{ steps.slipway.outputs.prs }}
  releases_created:
    description: "For publish, release: Whether anything was released."
    value: ${{ steps.slipway.outputs.releases_created }}
  paths_released:
    description: "For publish, release: A list of the released packages' paths."
    value: ${{ steps.slipway.outputs.paths_released }}
  paths:
    description: "For publish, release: For each of those paths, an object with the outputs from release_created to upload_url."
    value: ${{ steps.slipway.outputs.paths }}
  release_created:
    description: "For publish, release: true if the package . was released, and else empty."
    value: ${{ steps.slipway.outputs.release_created }}
  tag_name:
    description: "For publish, release: If the package . was released, its tag."
    value: ${{ steps.slipway.outputs.tag_name }}
  version:
    description: "For publish, release: If the package . was released, its version."
    value: ${{ steps.slipway.outputs.version }}
  major:
    description: "For publish, release: If the package . was released, that version's first number."
    value: ${{ steps.slipway.outputs.major }}
  minor:
    description: "For publish, release: If the package . was released, its second."
    value: ${{ steps.slipway.outputs.minor }}
  patch:
    description: "For publish, release: If the package . was released, its third."
    value: ${{ steps.slipway.outputs.patch }}
  sha:
    description: "For publish, release: If the package . was released, its commit."
    value: ${{ steps.slipway.outputs.sha }}
  html_url:
    description: "For publish, release: If the package . was released, the release's address."
    value: ${{ steps.slipway.outputs.html_url }}
  upload_url:
    description: "For publish, release: If the package . was released, where its assets go."
    value: ${{ steps.slipway.outputs.upload_url }}
  body:
    description: "For publish, release: If the package . was released, its notes."
    value: ${{ steps.slipway.outputs.body }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - if: inputs.checkout == 'true'
      uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
      with:
        lfs: ${{ inputs.lfs }}
        submodules: ${{ inputs.submodules }}
        clean: false
        persist-credentials: false
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" component-release
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
        SLIPWAY_MANIFEST: ${{ inputs.manifest }}
        SLIPWAY_RULES: ${{ inputs.rules }}
        SLIPWAY_COUNT_LATE_COMMITS: ${{ inputs.count-late-commits }}
        SLIPWAY_RELEASE_TYPE: ${{ inputs.release-type }}
        SLIPWAY_PACKAGE_PATH: ${{ inputs.package-path }}
        SLIPWAY_SETTINGS: ${{ inputs.settings }}
        SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_FLOATING_TAGS: ${{ inputs.floating-tags }}
