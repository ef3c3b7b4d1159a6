# Made from tools/workflows/image.ts by `npm run generate`.
# Takes one entry of a plan through its build and its suites, and only then gives it its tag.
name: Image of a plan's entry

on:
  workflow_call:
    inputs:
      entry:
        description: One entry of plan's matrix_json, as JSON.
        type: string
        required: true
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
      stay_signed_in:
        description: Leave the registry's credential with the suites, which can then pull and may push.
        type: boolean
        default: false
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      build_secrets:
        description: Build secrets, as id=value lines or a JSON object.
      source_token:
        description: Reads source_repo when that is private.
      registry_password:
        description: The password for a registry other than GHCR.
      extra_registry_password:
        description: The password for extra_registry_username.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

env:
  TRUSTED: ${{ !github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository }}

jobs:
  refusal:
    name: Not for this workflow
    if: fromJSON(inputs.entry).pipeline_only
    runs-on: ${{ fromJSON(inputs.entry).runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 5
    steps:
      - run: echo "::error::Only images.yaml acts on the fields $FIELDS. Call that for this image." && exit 1
        env:
          FIELDS: ${{ fromJSON(inputs.entry).pipeline_only }}

  build:
    name: Build
    if: ${{ !fromJSON(inputs.entry).pipeline_only }}
    uses: ./.github/workflows/docker.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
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
      image_name: ${{ fromJSON(inputs.entry).image_name || '' }}
      tag: ${{ fromJSON(inputs.entry).tag || '' }}
      mode: ${{ fromJSON(inputs.entry).mode || '' }}
      context: ${{ fromJSON(inputs.entry).context || '' }}
      dockerfile: ${{ fromJSON(inputs.entry).dockerfile || '' }}
      target: ${{ fromJSON(inputs.entry).target || '' }}
      build_args: ${{ fromJSON(inputs.entry).build_args || '' }}
      env: ${{ fromJSON(inputs.entry).env || '' }}
      bake_file: ${{ fromJSON(inputs.entry).bake_file || '' }}
      set: ${{ fromJSON(inputs.entry).set || '' }}
      ko_working_directory: ${{ fromJSON(inputs.entry).ko_working_directory || '' }}
      ko_importpath: ${{ fromJSON(inputs.entry).ko_importpath || '' }}
      ko_go_version_file: ${{ fromJSON(inputs.entry).ko_go_version_file || '' }}
      runner_amd64: ${{ fromJSON(inputs.entry).runner_amd64 || '' }}
      runner_arm64: ${{ fromJSON(inputs.entry).runner_arm64 || '' }}
      source_repo: ${{ fromJSON(inputs.entry).source_repo || '' }}
      source_ref: ${{ fromJSON(inputs.entry).source_ref || '' }}
      built_bases: ${{ fromJSON(inputs.entry).built_bases || '' }}
      build_contexts: ${{ fromJSON(inputs.entry).build_contexts || '' }}
      push: ${{ format('{0}', fromJSON(inputs.entry).push) != 'false' }}
      skip_arm64: ${{ format('{0}', fromJSON(inputs.entry).skip_arm64) == 'true' }}
      sbom: ${{ format('{0}', fromJSON(inputs.entry).sbom) == 'true' }}
      defer_tag: true
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  test:
    name: Test
    needs: build
    uses: ./.github/workflows/integration-test.yaml
    permissions:
      contents: read
      id-token: write
      packages: read
    with:
      registry: ${{ inputs.registry }}
      gcp_project_id: ${{ inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ inputs.gcp_service_account }}
      aws_role_arn: ${{ inputs.aws_role_arn }}
      aws_region: ${{ inputs.aws_region }}
      registry_username: ${{ inputs.registry_username }}
      oidc_provider_name: ${{ inputs.oidc_provider_name }}
      oidc_audience: ${{ inputs.oidc_audience }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      image: ${{ needs.build.outputs.image_ref }}
      image_artifact: ${{ needs.build.outputs.image_artifact }}
      image_name: ${{ fromJSON(inputs.entry).image_name || '' }}
      reference_image: ${{ fromJSON(inputs.entry).reference_image || '' }}
      source_repo: ${{ fromJSON(inputs.entry).source_repo || '' }}
      source_ref: ${{ needs.build.outputs.source_commit }}
      suites: ${{ toJSON(fromJSON(inputs.entry).tests) }}
      test_context: ${{ fromJSON(inputs.entry).test_context || fromJSON(inputs.entry).context || fromJSON(inputs.entry).ko_working_directory || '' }}
      runs_on: ${{ fromJSON(inputs.entry).runner_amd64 || '' }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  release:
    name: Tag
    needs:
      - build
      - test
    if: needs.build.outputs.digest != ''
    runs-on: ${{ fromJSON(inputs.entry).runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 15
    permissions:
      contents: read
      id-token: write
      packages: write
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
      - id: gcp
        if: inputs.gcp_project_id != '' && env.TRUSTED == 'true'
        uses: google-github-actions/auth@7c6bc770dae815cd3e89ee6cdf493a5fab2cc093 # v3.0.0
        with:
          project_id: ${{ inputs.gcp_project_id }}
          workload_identity_provider: ${{ inputs.gcp_workload_identity_provider || format('projects/{0}/locations/global/workloadIdentityPools/github/providers/github-oidc', inputs.gcp_project_id) }}
          service_account: ${{ inputs.gcp_service_account }}
          token_format: ${{ inputs.gcp_service_account && 'access_token' || '' }}
          create_credentials_file: false
          export_environment_variables: false
      - id: aws
        if: inputs.aws_role_arn != '' && env.TRUSTED == 'true'
        uses: aws-actions/configure-aws-credentials@e6de054238d6b7531b4efff3b6587d9aade6a06c # v6.2.3
        with:
          role-to-assume: ${{ inputs.aws_role_arn }}
          aws-region: ${{ inputs.aws_region }}
          output-credentials: true
          output-env-credentials: false
      - id: ecr
        if: steps.aws.outcome == 'success'
        uses: aws-actions/amazon-ecr-login@03f1aad4c6c7ffd436567f42f9384779290529bd # v2.1.7
        env:
          AWS_REGION: ${{ inputs.aws_region }}
          AWS_ACCESS_KEY_ID: ${{ steps.aws.outputs.aws-access-key-id }}
          AWS_SECRET_ACCESS_KEY: ${{ steps.aws.outputs.aws-secret-access-key }}
          AWS_SESSION_TOKEN: ${{ steps.aws.outputs.aws-session-token }}
      - id: login
        if: env.TRUSTED == 'true'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc_provider_name }}
          SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc_audience }}
          SLIPWAY_USERNAME: ${{ steps.gcp.outcome == 'success' && 'oauth2accesstoken' || inputs.registry_username }}
          SLIPWAY_PASSWORD: ${{ steps.gcp.outputs.access_token || steps.gcp.outputs.auth_token || secrets.registry_password }}
      - if: inputs.extra_registries != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_USERNAME: ${{ inputs.extra_registry_username }}
          SLIPWAY_PASSWORD: ${{ secrets.extra_registry_password }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build tag
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_IMAGE_NAME: ${{ fromJSON(inputs.entry).image_name }}
          SLIPWAY_DIGEST: ${{ needs.build.outputs.digest }}
          SLIPWAY_TAG: ${{ github.event_name == 'merge_group' && github.sha || fromJSON(inputs.entry).tag }}
          SLIPWAY_BASE_DIR: ${{ runner.temp }}/passed
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: passed-${{ needs.build.outputs.artifact }}
          path: ${{ runner.temp }}/passed
          overwrite: true
          retention-days: 3
