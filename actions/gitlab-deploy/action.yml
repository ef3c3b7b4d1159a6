# Made from scripts/gitlab-deploy.ts by `npm run generate`.
name: Slipway gitlab-deploy
description: Trigger a GitLab pipeline once, follow it, and end as it does.
inputs:
  host:
    description: The GitLab server.
    default: gitlab.com
  gitlab-project-id:
    description: The project's number or path.
    required: true
  ref:
    description: Its branch or tag. By default its default branch.
  environment-name:
    description: Reaches the pipeline as ENVIRONMENT_NAME.
    default: development
  variables:
    description: More variables for the pipeline. One a line.
  trigger-token:
    description: Starts the pipeline. Pass it by its variable.
  access-token:
    description: Reads pipelines and their variables. Pass it by its variable.
  key:
    description: Calls with one key, environment and variables share one pipeline. By default the workflow run.
  timeout-minutes:
    description: How long to follow it.
    default: "60"
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
outputs:
  status:
    description: The pipeline's last status.
    value: ${{ steps.slipway.outputs.status }}
  pipeline-url:
    description: Its address.
    value: ${{ steps.slipway.outputs.pipeline-url }}
  pipeline-url-json:
    description: The same for fromJSON, escaped so that it can leave a job in which the host is a secret.
    value: ${{ steps.slipway.outputs.pipeline-url-json }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" gitlab-deploy
      env:
        SLIPWAY_HOST: ${{ inputs.host }}
        SLIPWAY_GITLAB_PROJECT_ID: ${{ inputs.gitlab-project-id }}
        SLIPWAY_REF: ${{ inputs.ref }}
        SLIPWAY_ENVIRONMENT_NAME: ${{ inputs.environment-name }}
        SLIPWAY_VARIABLES: ${{ inputs.variables }}
        SLIPWAY_TRIGGER_TOKEN: ${{ inputs.trigger-token }}
        SLIPWAY_ACCESS_TOKEN: ${{ inputs.access-token }}
        SLIPWAY_KEY: ${{ inputs.key }}
        SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout-minutes }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
