# Made from scripts/build-version.ts by `npm run generate`.
name: Slipway build-version
description: Give a build identifier that a re-run repeats and that is valid as an image tag.
inputs:
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  version:
    description: <date>-<short commit>-<run id>-<run number>. The date is the commit's, in UTC; a laptop's run is 0.
    value: ${{ steps.slipway.outputs.version }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" build-version
      env: {}
