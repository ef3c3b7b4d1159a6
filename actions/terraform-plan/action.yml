# Made from scripts/terraform-plan.ts by `npm run generate`.
name: Slipway terraform-plan
description: Plan each Terraform root module that a change reaches, and apply nothing.
inputs:
  base:
    description: Compare the working tree with where it left this. By default only what is not committed counts.
  folder:
    description: Look for root modules below this.
    default: .
  program:
    description: The program to run. One of terraform, tofu.
    default: terraform
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  planned:
    description: A list of the modules that the change reaches.
    value: ${{ steps.slipway.outputs.planned }}
  changing:
    description: A list of those whose plan would change something.
    value: ${{ steps.slipway.outputs.changing }}
  failed:
    description: A list of those that could not be planned.
    value: ${{ steps.slipway.outputs.failed }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" terraform-plan
      env:
        SLIPWAY_BASE: ${{ inputs.base }}
        SLIPWAY_FOLDER: ${{ inputs.folder }}
        SLIPWAY_PROGRAM: ${{ inputs.program }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
