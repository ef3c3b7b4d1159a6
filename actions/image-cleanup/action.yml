# Made from scripts/image-cleanup.ts by `npm run generate`.
name: Slipway image-cleanup
description: Delete untagged versions from GitHub's container registry, unless something kept refers to them.
inputs:
  packages:
    description: The packages' names. By default the repository's name. One a line.
  owner:
    description: Their user or organization. By default the repository's.
  min_age_days:
    description: "Younger versions stay: a build may be about to merge them."
    default: "7"
  expire_tags_days:
    description: Also delete versions this old that have only the tags of commits, pull requests and records.
  registry:
    description: The registry's host.
    default: ghcr.io
  dry_run:
    description: Say what would be done, and change nothing.
    default: "false"
  working_directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads and deletes the versions.
    default: ${{ github.token }}
outputs:
  deleted:
    description: A list of the deleted versions, as name@digest.
    value: ${{ steps.slipway.outputs.deleted }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" image-cleanup
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PACKAGES: ${{ inputs.packages }}
        SLIPWAY_OWNER: ${{ inputs.owner }}
        SLIPWAY_MIN_AGE_DAYS: ${{ inputs.min_age_days }}
        SLIPWAY_EXPIRE_TAGS_DAYS: ${{ inputs.expire_tags_days }}
        SLIPWAY_REGISTRY: ${{ inputs.registry }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
