# Made from scripts/labels.ts by `npm run generate`.
name: Slipway labels
description: Label pull requests, and keep the repository's labels as a file has them.
inputs:
  command:
    description: One of paths, linked, sync.
    required: true
  pr:
    description: "For paths, linked: The pull request. By default the event's."
  rules:
    description: "For paths: The rules. By default, do-not-notify when only .github changed."
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  except:
    description: "For linked: Labels not to copy. One a line."
    default: |-
      skip-changelog
      skip-e2e
      do-not-notify
  file:
    description: "For sync: The labels, JSON or YAML."
    default: .github/labels.yaml
  prune:
    description: "For sync: Delete those that it does not list."
    default: "false"
  allow-rollback:
    description: "For sync: Go on even when a newer commit's run has been here first."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads pull requests and the branch, and writes labels.
    default: ${{ github.token }}
outputs:
  added:
    description: "For paths, linked: A list of the labels that were added."
    value: ${{ steps.slipway.outputs.added }}
  removed:
    description: "For paths, linked: A list of those that were removed."
    value: ${{ steps.slipway.outputs.removed }}
  changes:
    description: "For sync: A list of what was done."
    value: ${{ steps.slipway.outputs.changes }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" labels
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_RULES: ${{ inputs.rules }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_EXCEPT: ${{ inputs.except }}
        SLIPWAY_FILE: ${{ inputs.file }}
        SLIPWAY_PRUNE: ${{ inputs.prune }}
        SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
