# Made from tools/workflows/docker-release.ts by `npm run generate`.
# Takes a Changesets tag through docker-test to a pushed image. A library's tag ends green with nothing built.
name: Docker release of a workspace package

on:
  workflow_call:
    inputs:
      tag:
        description: The tag <package>@<version>. By default the pushed one.
        type: string
      test_vars:
        description: Names of the variables that the container gets, separated by spaces.
        type: string
      test_command:
        description: Runs in the package's folder with TEST_BASE_URL. By default its test script.
        type: string
      port:
        description: The port in the container, which it gets as PORT.
        type: number
        default: 3000
      health_path:
        description: Must answer 2xx before the tests start.
        type: string
        default: /health-check
      timeout_seconds:
        description: How long to wait for that.
        type: number
        default: 60
      build_args:
        description: Build arguments. One a line, as NAME=value.
        type: string
      node_version:
        description: The Node for the tests. By default that of .nvmrc or .node-version, or else the runner's own.
        type: string
      skip_arm64:
        description: Build for amd64 alone.
        type: boolean
        default: false
      runner_amd64:
        description: The runner for amd64. By default "ubuntu-24.04".
        type: string
      runner_arm64:
        description: The runner for arm64. By default "ubuntu-24.04-arm".
        type: string
      registry:
        description: The registry and namespace. By default ghcr.io/<owner>.
        type: string
      gcp_project_id:
        description: Sign in to Google Cloud by OIDC, for this project. The default provider needs its number, not its id.
        type: string
      gcp_workload_identity_provider:
        description: The provider's full name. By default the project's pool github and provider github-oidc.
        type: string
      gcp_service_account:
        description: A service account to act as.
        type: string
      aws_role_arn:
        description: Sign in to ECR by OIDC, as this role.
        type: string
      aws_region:
        description: The region of that registry.
        type: string
      registry_username:
        description: The user name for registry_password.
        type: string
      oidc_provider_name:
        description: A JFrog OIDC provider to trade the job's identity with.
        type: string
      oidc_audience:
        description: The identity token's audience. Without a provider, that token itself is the password.
        type: string
      extra_registries:
        description: More registries, with their namespaces, that get the same digest and tags. One a line.
        type: string
      extra_registry_username:
        description: The user name for those of them that are not GHCR.
        type: string
      attest:
        description: Attest provenance. A private repository needs GitHub Enterprise Cloud for it, so there it is off by default.
        type: boolean
        default: ${{ !github.event.repository.private }}
      allow_rollback:
        description: Go on even when a newer commit's run has been here first.
        type: boolean
        default: false
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      test_env:
        description: Variables for the tests, as NAME=value lines or a JSON object.
      build_secrets:
        description: Build secrets, as id=value lines or a JSON object.
      registry_password:
        description: The password for a registry other than GHCR.
      extra_registry_password:
        description: The password for extra_registry_username.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  resolve:
    name: Resolve
    runs-on: ${{ inputs.runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 10
    permissions:
      contents: read
    outputs:
      should_build: ${{ steps.service.outputs.should_build }}
      image_name: ${{ steps.service.outputs.image_name }}
      image_tag: ${{ steps.service.outputs.image_tag }}
      dockerfile_path: ${{ steps.service.outputs.dockerfile_path }}
      commit: ${{ steps.source.outputs.commit }}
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
      - id: source
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          ref: ${{ inputs.tag }}
          lfs: false
          submodules: ${{ inputs.submodules || 'recursive' }}
      - id: service
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-test --dry-run
        env:
          SLIPWAY_TAG: ${{ inputs.tag }}

  test:
    name: Test
    needs: resolve
    if: needs.resolve.outputs.should_build == 'true'
    runs-on: ${{ inputs.runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 60
    permissions:
      contents: read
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
          ref: ${{ needs.resolve.outputs.commit }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: inputs.node_version != '' || hashFiles('.nvmrc', '.node-version') != ''
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node_version }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node_version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-test
        env:
          SLIPWAY_TAG: ${{ inputs.tag }}
          SLIPWAY_TEST_VARS: ${{ inputs.test_vars }}
          SLIPWAY_TEST_COMMAND: ${{ inputs.test_command }}
          SLIPWAY_PORT: ${{ inputs.port }}
          SLIPWAY_HEALTH_PATH: ${{ inputs.health_path }}
          SLIPWAY_TIMEOUT_SECONDS: ${{ inputs.timeout_seconds }}
          SLIPWAY_BUILD_ARGS: ${{ inputs.build_args }}
          SLIPWAY_TEST_ENV: ${{ secrets.test_env }}
          SLIPWAY_BUILD_SECRETS: ${{ secrets.build_secrets }}

  release:
    name: Release
    needs:
      - resolve
      - test
    if: needs.resolve.outputs.should_build == 'true'
    uses: ./.github/workflows/docker.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      tag: ${{ needs.resolve.outputs.image_tag }}
      build_args: ${{ inputs.build_args }}
      skip_arm64: ${{ inputs.skip_arm64 }}
      runner_amd64: ${{ inputs.runner_amd64 }}
      runner_arm64: ${{ inputs.runner_arm64 }}
      registry: ${{ inputs.registry }}
      gcp_project_id: ${{ inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ inputs.gcp_service_account }}
      aws_role_arn: ${{ inputs.aws_role_arn }}
      aws_region: ${{ inputs.aws_region }}
      registry_username: ${{ inputs.registry_username }}
      oidc_provider_name: ${{ inputs.oidc_provider_name }}
      oidc_audience: ${{ inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      image_name: ${{ needs.resolve.outputs.image_name }}
      dockerfile: ${{ needs.resolve.outputs.dockerfile_path }}
      source_ref: ${{ needs.resolve.outputs.commit }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}
