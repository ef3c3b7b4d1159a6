# Made from scripts/ecs-task-definition.ts by `npm run generate`.
name: Slipway ecs-task-definition
description: Render an ECS task definition from a template. A missing value is an error.
inputs:
  template:
    description: The template, JSON or YAML.
    required: true
  image:
    description: The value of IMAGE.
    required: true
  container:
    description: The container that gets the image, in a task definition that does not name IMAGE.
  values:
    description: The other values. One a line.
  target:
    description: Gets the task definition, as JSON.
    default: task-definition.json
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  file:
    description: The task definition.
    value: ${{ steps.slipway.outputs.file }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" ecs-task-definition
      env:
        SLIPWAY_TEMPLATE: ${{ inputs.template }}
        SLIPWAY_IMAGE: ${{ inputs.image }}
        SLIPWAY_CONTAINER: ${{ inputs.container }}
        SLIPWAY_VALUES: ${{ inputs.values }}
        SLIPWAY_TARGET: ${{ inputs.target }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
