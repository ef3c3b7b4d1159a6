# Made from scripts/overtaken.ts by `npm run generate`.
name: Slipway overtaken
description: Tell whether deploying this run's commit would undo a newer one.
inputs:
  deployed:
    description: The commit that is deployed now. Without it, only a re-run counts as overtaken.
  allow-rollback:
    description: Go on even when a newer commit's run has been here first.
    default: "false"
  remote:
    description: The remote, by name or URL. By default origin, or else the runner's repository.
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the branch.
    default: ${{ github.token }}
outputs:
  overtaken:
    description: Whether it would.
    value: ${{ steps.slipway.outputs.overtaken }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" overtaken
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_DEPLOYED: ${{ inputs.deployed }}
        SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
