# Made from scripts/parse-tag.ts by `npm run generate`.
name: Slipway parse-tag
description: Split a release tag into its image and version.
inputs:
  tag:
    description: The tag, <image>/v<semver>. By default the pushed one.
  config:
    description: The images file, read only to find the image for a bare v<semver>.
    default: .github/images.json
  working_directory:
    description: The folder to run in.
    default: .
outputs:
  image_name:
    description: The image that the tag releases.
    value: ${{ steps.slipway.outputs.image_name }}
  version:
    description: The version, with its v.
    value: ${{ steps.slipway.outputs.version }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" parse-tag
      env:
        SLIPWAY_TAG: ${{ inputs.tag }}
        SLIPWAY_CONFIG: ${{ inputs.config }}
