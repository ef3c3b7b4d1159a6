# Made from scripts/sync.ts by `npm run generate`.
name: Slipway sync
description: Set a repository up to call Slipway, keep its pins current, and find mistakes offline.
inputs:
  command:
    description: One of init, add, update, migrate, doctor.
    required: true
  source:
    description: The repository that Slipway is taken from. By default the one in use, or this copy's origin.
  ref:
    description: "For init, add, migrate: The commit or tag to pin. By default the one in use, or this copy's commit. For update: The commit or tag to move to. By default this copy's commit."
  dry-run:
    description: "For init, add, update, migrate: Say what would be done, and change nothing."
    default: "false"
  offline:
    description: "For init, add: Fetch no workflow or action that the repository calls in another one."
    default: "false"
  verify:
    description: "For init: Then run the checks once on this machine, which runs the project's own commands."
    default: "false"
  name:
    description: "For add: The template; the flag's name may be left out."
  check:
    description: "For update: Change nothing, and fail if a pin would move."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  written:
    description: "For init, add: A list of the files that were written."
    value: ${{ steps.slipway.outputs.written }}
  changed:
    description: "For update: A list of the files whose pins differ. For migrate: A list of the files that were rewritten."
    value: ${{ steps.slipway.outputs.changed }}
  left:
    description: "For migrate: A list of the calls that have no counterpart."
    value: ${{ steps.slipway.outputs.left }}
  findings:
    description: "For doctor: How many there are."
    value: ${{ steps.slipway.outputs.findings }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" sync
      env:
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_SOURCE: ${{ inputs.source }}
        SLIPWAY_REF: ${{ inputs.ref }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_OFFLINE: ${{ inputs.offline }}
        SLIPWAY_VERIFY: ${{ inputs.verify }}
        SLIPWAY_NAME: ${{ inputs.name }}
        SLIPWAY_CHECK: ${{ inputs.check }}
