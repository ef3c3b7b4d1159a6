# Made from scripts/changelog.ts by `npm run generate`.
name: Slipway changelog
description: Keep, check, merge and release a Markdown changelog.
inputs:
  command:
    description: One of add, check, next, promote, show, merge, dependabot, prepare, publish.
    required: true
  type:
    description: "For add: The kind of change. One of added, changed, deprecated, removed, fixed, security."
  text:
    description: "For add: The entry, in Markdown."
  changelog-file:
    description: "For add, check, next, promote, show, dependabot, prepare, publish: The changelog."
    default: CHANGELOG.md
  dry-run:
    description: "For add, promote, merge, dependabot, prepare, publish: Say what would be done, and change nothing."
    default: "false"
  against:
    description: "For check: The branch's base. By default the pull request's, or the default branch."
  release-branch-prefix:
    description: "For check, prepare, publish: What stands before the version in a release branch's name."
    default: release/v
  skip-label:
    description: "For check, dependabot: A pull request with this label needs no entry."
    default: skip-changelog
  version:
    description: "For promote, prepare: The version to release. By default the next one. For show: A version, or unreleased."
  date:
    description: "For promote, prepare: The release's date. By default today, in UTC."
  tag-format:
    description: "For promote, prepare, publish: The release's tag, such as v{version}. By default as the existing tags and links have it."
  base:
    description: "For merge: The common ancestor."
  ours:
    description: "For merge: Our version, which receives the result."
  theirs:
    description: "For merge: Their version."
  pr:
    description: "For dependabot, publish: The pull request. By default the event's."
  remote:
    description: "For dependabot, prepare, publish: The remote, by name or URL. By default origin, or else the runner's repository."
  base-branch:
    description: "For prepare: The branch to release from. By default the default branch."
  notes-file:
    description: "For prepare: Where to write the preview of the notes."
    default: .dev-tools/release-notes.md
  test-workflow:
    description: "For prepare: A workflow to start on the release branch, such as ci.yaml."
  test-workflow-inputs:
    description: "For prepare: That workflow's inputs, as NAME=value. One a line."
  floating-tags:
    description: "For publish: Also move the tags vX and vX.Y to a stable release."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads labels and history; for dependabot, prepare and publish, also writes.
    default: ${{ github.token }}
outputs:
  changed:
    description: "For add, promote, dependabot: Whether the changelog changed."
    value: ${{ steps.slipway.outputs.changed }}
  status:
    description: "For check: passed, skipped or failed."
    value: ${{ steps.slipway.outputs.status }}
  version:
    description: "For next, promote, prepare, publish: The version, without a v."
    value: ${{ steps.slipway.outputs.version }}
  bump:
    description: "For next: major, minor or patch."
    value: ${{ steps.slipway.outputs.bump }}
  notes:
    description: "For show: The body, with the link definitions it uses."
    value: ${{ steps.slipway.outputs.notes }}
  conflicts:
    description: "For merge: A list of what could not be merged."
    value: ${{ steps.slipway.outputs.conflicts }}
  commit:
    description: "For dependabot: The branch's commit that has the entry."
    value: ${{ steps.slipway.outputs.commit }}
  version-source:
    description: "For prepare: input or changelog."
    value: ${{ steps.slipway.outputs.version-source }}
  branch:
    description: "For prepare: The release branch."
    value: ${{ steps.slipway.outputs.branch }}
  pull-request-number:
    description: "For prepare: The pull request's number."
    value: ${{ steps.slipway.outputs.pull-request-number }}
  pull-request-url:
    description: "For prepare: The pull request's address."
    value: ${{ steps.slipway.outputs.pull-request-url }}
  published:
    description: "For publish: Whether the release is now published."
    value: ${{ steps.slipway.outputs.published }}
  tag:
    description: "For publish: The release's tag."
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
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" changelog
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_TYPE: ${{ inputs.type }}
        SLIPWAY_TEXT: ${{ inputs.text }}
        SLIPWAY_CHANGELOG_FILE: ${{ inputs.changelog-file }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_AGAINST: ${{ inputs.against }}
        SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
        SLIPWAY_SKIP_LABEL: ${{ inputs.skip-label }}
        SLIPWAY_VERSION: ${{ inputs.version }}
        SLIPWAY_DATE: ${{ inputs.date }}
        SLIPWAY_TAG_FORMAT: ${{ inputs.tag-format }}
        SLIPWAY_BASE: ${{ inputs.base }}
        SLIPWAY_OURS: ${{ inputs.ours }}
        SLIPWAY_THEIRS: ${{ inputs.theirs }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_BASE_BRANCH: ${{ inputs.base-branch }}
        SLIPWAY_NOTES_FILE: ${{ inputs.notes-file }}
        SLIPWAY_TEST_WORKFLOW: ${{ inputs.test-workflow }}
        SLIPWAY_TEST_WORKFLOW_INPUTS: ${{ inputs.test-workflow-inputs }}
        SLIPWAY_FLOATING_TAGS: ${{ inputs.floating-tags }}
