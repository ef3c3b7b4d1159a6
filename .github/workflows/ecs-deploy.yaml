# Made from tools/workflows/ecs-deploy.ts by `npm run generate`.
# Builds an image, pushes it to ECR, and deploys it to an ECS service.
name: ECS deployment

on:
  workflow_call:
    inputs:
      aws-role-arn:
        description: The role to assume by OIDC.
        type: string
        required: true
      aws-region:
        description: The region.
        type: string
        required: true
      ecr-repository:
        description: The image's name in ECR.
        type: string
        required: true
      cluster:
        description: The ECS cluster.
        type: string
        required: true
      service:
        description: The service.
        type: string
        required: true
      template:
        description: The template, JSON or YAML.
        type: string
        required: true
      container:
        description: The container that gets the image, in a task definition that does not name IMAGE.
        type: string
      values:
        description: The other values. One a line, as NAME=value.
        type: string
      environment-name:
        description: The GitHub environment to record it in.
        type: string
        default: production
      npm-build:
        description: Install the Node project and run its build script first.
        type: boolean
        default: false
      node-version:
        description: The Node for that. By default that of .nvmrc or .node-version, or else 24.
        type: string
      context:
        description: The build context; for bake, the folder to run in. By default ".".
        type: string
      dockerfile:
        description: The Dockerfile, relative to the context. By default "Dockerfile".
        type: string
      build-args:
        description: Build arguments. One a line, as NAME=value.
        type: string
      platform:
        description: The platform of the service's tasks.
        type: string
        default: linux/amd64
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      allow-rollback:
        description: Go on even when a newer commit's run has been here first.
        type: boolean
        default: false
      wait:
        description: Wait until the service is stable.
        type: boolean
        default: true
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
      env:
        description: Variables for npm-build, as NAME=value lines or a JSON object.
      dotenv:
        description: Written to .env in the context for the build, from NAME=value lines or a JSON object.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      image:
        description: The image that was deployed; empty when a newer commit had overtaken the run.
        value: ${{ jobs.deploy.outputs.image_ref }}

permissions: {}

jobs:
  deploy:
    name: Deploy to ${{ inputs.environment-name }}
    environment: ${{ inputs.environment-name }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 90
    permissions:
      contents: read
      id-token: write
    outputs:
      image_ref: ${{ steps.standing.outputs.overtaken != 'true' && steps.image.outputs.image_ref || '' }}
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - name: Check the template before building
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" ecs-task-definition --image unbuilt --dry-run
        env:
          SLIPWAY_TEMPLATE: ${{ inputs.template }}
          SLIPWAY_CONTAINER: ${{ inputs.container }}
          SLIPWAY_VALUES: ${{ inputs.values }}
      - if: inputs.npm-build
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node-version || !(hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') && '24' || '' }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node-version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - if: inputs.npm-build
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" ci --language node --checks build
        env:
          SLIPWAY_ENV: ${{ secrets.env }}
      - uses: docker/setup-buildx-action@37fe631027851001ddb9b187196cc803df7f5f0e # v4.3.0
      - uses: aws-actions/configure-aws-credentials@e6de054238d6b7531b4efff3b6587d9aade6a06c # v6.2.3
        with:
          role-to-assume: ${{ inputs.aws-role-arn }}
          aws-region: ${{ inputs.aws-region }}
      - id: ecr
        uses: aws-actions/amazon-ecr-login@03f1aad4c6c7ffd436567f42f9384779290529bd # v2.1.7
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build build --cache=false
        env:
          SLIPWAY_CONTEXT: ${{ inputs.context }}
          SLIPWAY_DOCKERFILE: ${{ inputs.dockerfile }}
          SLIPWAY_PLATFORM: ${{ inputs.platform }}
          SLIPWAY_REGISTRY: ${{ steps.ecr.outputs.registry }}
          SLIPWAY_IMAGE_NAME: ${{ inputs.ecr-repository }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_BUILD_ARGS: ${{ inputs.build-args }}
          SLIPWAY_DOTENV: ${{ secrets.dotenv }}
      - id: image
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build merge
        env:
          SLIPWAY_REGISTRY: ${{ steps.ecr.outputs.registry }}
          SLIPWAY_IMAGE_NAME: ${{ inputs.ecr-repository }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
      - id: render
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" ecs-task-definition
        env:
          SLIPWAY_TEMPLATE: ${{ inputs.template }}
          SLIPWAY_CONTAINER: ${{ inputs.container }}
          SLIPWAY_VALUES: ${{ inputs.values }}
          SLIPWAY_IMAGE: ${{ steps.image.outputs.image_ref }}
          SLIPWAY_TARGET: ${{ runner.temp }}/task-definition.json
      - id: standing
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" overtaken
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
      - if: steps.standing.outputs.overtaken != 'true'
        uses: aws-actions/amazon-ecs-deploy-task-definition@c465972ecbd160473f22e683363b422a5412a3de # v2.6.3
        with:
          task-definition: ${{ steps.render.outputs.file }}
          cluster: ${{ inputs.cluster }}
          service: ${{ inputs.service }}
          wait-for-service-stability: ${{ inputs.wait }}
