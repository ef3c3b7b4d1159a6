# Made from tools/workflows/gitlab-deploy.ts by `npm run generate`.
# Deploys one environment through a GitLab pipeline, and ends as that does.
name: GitLab deployment

on:
  workflow_call:
    inputs:
      gitlab-project-id:
        description: The project's number or path.
        type: string
        required: true
      gitlab-ref:
        description: Its branch or tag. By default its default branch.
        type: string
      variables:
        description: More variables for the pipeline. One a line, as NAME=value.
        type: string
      timeout-minutes:
        description: How long to follow it.
        type: number
        default: 60
      environment-name:
        description: The GitHub environment to record it in, and to take secrets from.
        type: string
        default: development
      runs-on:
        description: The runner's label.
        type: string
        default: ubuntu-latest
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      DEPLOY_HOST:
        description: The GitLab server. By default gitlab.com.
      DEPLOY_TRIGGER_TOKEN:
        description: Starts the pipeline. The environment's secret of this name wins.
      DEPLOY_ACCESS_TOKEN:
        description: Reads pipelines and their variables. The environment's secret of this name wins.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      pipeline-url:
        description: The pipeline's address.
        value: ${{ fromJSON(jobs.deploy.outputs.pipeline-url-json || '""') }}

permissions: {}

jobs:
  deploy:
    name: Deploy to ${{ inputs.environment-name }}
    environment: ${{ inputs.environment-name }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 360
    permissions:
      contents: read
    outputs:
      pipeline-url-json: ${{ steps.deploy.outputs.pipeline-url-json }}
    steps:
      - if: ${{ !(inputs.gh-workflows-repository || job.workflow_repository) || !(inputs.gh-workflows-ref || job.workflow_sha) }}
        run: echo "::error::This server does not say where Slipway is. Pass gh-workflows-repository and gh-workflows-ref." && exit 1
      - name: Fetch Slipway
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ inputs.gh-workflows-repository || job.workflow_repository }}
          ref: ${{ inputs.gh-workflows-ref || job.workflow_sha }}
          token: ${{ secrets.gh-workflows-token || github.token }}
          sparse-checkout: scripts
          path: .slipway
          persist-credentials: false
      - run: mv .slipway "$RUNNER_TEMP/slipway"
      - id: deploy
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" gitlab-deploy
        env:
          SLIPWAY_GITLAB_PROJECT_ID: ${{ inputs.gitlab-project-id }}
          SLIPWAY_VARIABLES: ${{ inputs.variables }}
          SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout-minutes }}
          SLIPWAY_ENVIRONMENT_NAME: ${{ inputs.environment-name }}
          SLIPWAY_REF: ${{ inputs.gitlab-ref }}
          SLIPWAY_HOST: ${{ secrets.DEPLOY_HOST }}
          SLIPWAY_TRIGGER_TOKEN: ${{ secrets.DEPLOY_TRIGGER_TOKEN }}
          SLIPWAY_ACCESS_TOKEN: ${{ secrets.DEPLOY_ACCESS_TOKEN }}
