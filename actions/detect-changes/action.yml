# Made from scripts/detect-changes.ts by `npm run generate`.
name: Slipway detect-changes
description: List the images that a change affects, as plan does but without tags or releases.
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
  has_images:
    description: Whether matrix_json has an entry.
    value: ${{ steps.slipway.outputs.has_images }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" detect-changes
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
        SLIPWAY_BASE: ${{ inputs.base }}
        SLIPWAY_HEAD: ${{ inputs.head }}
        SLIPWAY_ALL: ${{ inputs.all }}
