# Made from scripts/plan.ts by `npm run generate`.
name: Slipway plan
description: Decide which images a change affects, and say why.
inputs:
  config:
    description: The images file, JSON or YAML.
    default: .github/images.json
  base:
    description: Plan what changed since the merge base with this, or since last-success. By default the event or the default branch decides.
  head:
    description: Plan up to this commit. By default the event's commit, or on a laptop the working tree.
  all:
    description: Plan everything, whatever changed.
    default: "false"
  audit:
    description: Fail when an image's build reads files that its declared paths do not cover.
    default: "false"
  tag:
    description: Plan the release <image>/v<semver>. By default the pushed tag.
  working_directory:
    description: The folder to run in.
    default: .
  token:
    description: Fetches the history that a shallow checkout lacks.
    default: ${{ github.token }}
outputs:
  matrix_json:
    description: A list with one entry for each image to build.
    value: ${{ steps.slipway.outputs.matrix_json }}
  has_builds:
    description: Whether matrix_json has an entry.
    value: ${{ steps.slipway.outputs.has_builds }}
  is_release:
    description: Whether the plan is for a release tag.
    value: ${{ steps.slipway.outputs.is_release }}
  groups_matrix_json:
    description: A list with one entry for each group to build.
    value: ${{ steps.slipway.outputs.groups_matrix_json }}
  has_group_builds:
    description: Whether groups_matrix_json has an entry.
    value: ${{ steps.slipway.outputs.has_group_builds }}
  batches_json:
    description: The entries of matrix_json in lists of at most 256, which is all that one matrix holds.
    value: ${{ steps.slipway.outputs.batches_json }}
  waves_json:
    description: The entries of matrix_json in lists, each built after the one before, as depends_on requires.
    value: ${{ steps.slipway.outputs.waves_json }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" plan
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
        SLIPWAY_BASE: ${{ inputs.base }}
        SLIPWAY_HEAD: ${{ inputs.head }}
        SLIPWAY_ALL: ${{ inputs.all }}
        SLIPWAY_AUDIT: ${{ inputs.audit }}
        SLIPWAY_TAG: ${{ inputs.tag }}
