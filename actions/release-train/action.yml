# Made from scripts/release-train.ts by `npm run generate`.
name: Slipway release-train
description: Version, describe and publish the releases of development and release-X.Y branches.
inputs:
  command:
    description: One of version, notes, stamp, publish.
    required: true
  promote:
    description: On a release branch, make the stable X.Y.0 instead of another candidate.
    default: "false"
  branch:
    description: The branch that this is. By default the event's, or the checked-out one.
  tag-prefix:
    description: What stands before the version in a tag. By default nothing, or for a Go module its folder and v.
  development-branch:
    description: The branch for new work.
    default: development
  release-branch-prefix:
    description: What stands before X.Y in a release branch's name.
    default: release-
  version:
    description: "For stamp: The version to write. By default this commit's. For publish: Fail unless this is the commit's version."
  if-present:
    description: "For stamp: Pass even when no file has a version."
    default: "false"
  dry-run:
    description: "For stamp, publish: Say what would be done, and change nothing."
    default: "false"
  remote:
    description: "For publish: The remote, by name or URL. By default origin, or else the runner's repository."
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches history and tags; for publish, also writes.
    default: ${{ github.token }}
outputs:
  next-version:
    description: "For version: The version."
    value: ${{ steps.slipway.outputs.next-version }}
  current-version:
    description: "For version: The highest version tagged below it, or 0.0.0."
    value: ${{ steps.slipway.outputs.current-version }}
  next-version-without-hyphens:
    description: "For version: The version as Python writes it."
    value: ${{ steps.slipway.outputs.next-version-without-hyphens }}
  is-release:
    description: "For version: Whether it gets a tag, as candidates do too."
    value: ${{ steps.slipway.outputs.is-release }}
  is-release-candidate:
    description: "For version: Whether it is a candidate."
    value: ${{ steps.slipway.outputs.is-release-candidate }}
  is-latest:
    description: "For version: Whether it is the highest stable version."
    value: ${{ steps.slipway.outputs.is-latest }}
  release-line:
    description: "For version: Its X.Y."
    value: ${{ steps.slipway.outputs.release-line }}
  notes:
    description: "For notes: The notes, in Markdown."
    value: ${{ steps.slipway.outputs.notes }}
  version:
    description: "For stamp: The version."
    value: ${{ steps.slipway.outputs.version }}
  files:
    description: "For stamp: A list of the files that hold it."
    value: ${{ steps.slipway.outputs.files }}
  tag:
    description: "For publish: The tag; empty for a development build."
    value: ${{ steps.slipway.outputs.tag }}
  release-url:
    description: "For publish: The release's address."
    value: ${{ steps.slipway.outputs.release-url }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" release-train
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_PROMOTE: ${{ inputs.promote }}
        SLIPWAY_BRANCH: ${{ inputs.branch }}
        SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
        SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
        SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
        SLIPWAY_VERSION: ${{ inputs.version }}
        SLIPWAY_IF_PRESENT: ${{ inputs.if-present }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
