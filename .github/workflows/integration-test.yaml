# Made from tools/workflows/integration-test.ts by `npm run generate`.
# Runs a service's own test suites against an image, one job for each.
name: Integration test

on:
  workflow_call:
    inputs:
      image:
        description: The image under test.
        type: string
        required: true
      reference_image:
        description: An image to compare with.
        type: string
      timeout_minutes:
        description: When to stop the suite and all that it started.
        type: number
        default: 20
      kind_config:
        description: A kind configuration, for suites that ask for a cluster.
        type: string
      k8s_version:
        description: Its Kubernetes, such as 1.33.x. By default kind's.
        type: string
      kind_worker_count:
        description: How many workers it has besides the control plane.
        type: number
        default: 0
      kind_feature_gates:
        description: Its feature gates, separated by commas.
        type: string
      kind_version:
        description: The version of kind, such as 0.31.0.
        type: string
      test_context:
        description: The folder that holds tests/. By default ".".
        type: string
      image_name:
        description: The image's short name, for the artifacts' names.
        type: string
        required: true
      suites:
        description: A JSON list of the suites' names.
        type: string
        default: "[]"
      image_artifact:
        description: Load the image from this artifact of docker.yaml's instead of pulling it.
        type: string
      digest_artifact:
        description: Pull the image by the digest in this artifact of images.yaml's.
        type: string
      runs_on:
        description: The runner's label. By default ubuntu-24.04.
        type: string
      source_repo:
        description: Take the suites from this repository instead.
        type: string
      source_ref:
        description: Take them from this branch, tag or commit instead.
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
      registry_hosts:
        description: "More registries to sign in to, one a line: GHCR by the token, others by registry_logins."
        type: string
      stay_signed_in:
        description: Leave the registry's credential with the suites, which can then pull and may push.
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
      source_token:
        description: Reads source_repo when that is private.
      registry_password:
        description: The password for a registry other than GHCR.
      registry_logins:
        description: Sign-ins for more registries, as host=user:password lines.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

env:
  TRUSTED: ${{ !github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository }}

jobs:
  none:
    name: No suites
    if: ${{ !join(fromJSON(inputs.suites || '[]'), '') }}
    runs-on: ${{ inputs.runs_on || 'ubuntu-24.04' }}
    timeout-minutes: 5
    steps:
      - run: echo "This image has no suites."

  suite:
    name: ${{ matrix.suite }}
    if: join(fromJSON(inputs.suites || '[]'), '') != ''
    strategy:
      fail-fast: false
      matrix:
        suite: ${{ fromJSON(join(fromJSON(inputs.suites || '[]'), '') && inputs.suites || '["none"]') }}
    runs-on: ${{ inputs.runs_on || 'ubuntu-24.04' }}
    permissions:
      contents: read
      id-token: write
      packages: read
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
      - if: inputs.gcp_project_id != '' && inputs.gcp_workload_identity_provider == '' && inputs.gcp_project_id >= 'a'
        run: echo "::error::The default Google provider needs the project's number as gcp_project_id. Pass that, or gcp_workload_identity_provider." && exit 1
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          repository: ${{ inputs.source_repo || github.repository }}
          ref: ${{ inputs.source_ref }}
          token: ${{ secrets.source_token || github.token }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: inputs.image_artifact != ''
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.image_artifact }}
          path: ${{ runner.temp }}
      - if: inputs.digest_artifact != ''
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.digest_artifact }}
          path: ${{ runner.temp }}/digest
      - id: layout
        run: |
          name="$IMAGE_NAME-$SUITE"
          echo "name=${name//[\\\/\":<>|*?]/-}" >> "$GITHUB_OUTPUT"
          [ ! -e "$MARKER" ] || echo "kind=true" >> "$GITHUB_OUTPUT"
        env:
          IMAGE_NAME: ${{ inputs.image_name }}
          SUITE: ${{ matrix.suite }}
          MARKER: ${{ inputs.test_context || '.' }}/tests/${{ matrix.suite }}/kind
      - if: steps.layout.outputs.kind == 'true'
        uses: helm/kind-action@ef37e7f390d99f746eb8b610417061a60e82a6cc # v1.14.0
        with:
          install_only: true
          version: ${{ inputs.kind_version && format('v{0}', inputs.kind_version) || '' }}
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
          SLIPWAY_HOSTS: ${{ inputs.registry_hosts }}
          SLIPWAY_LOGINS: ${{ secrets.registry_logins }}
          SLIPWAY_USERNAME: ${{ steps.gcp.outcome == 'success' && 'oauth2accesstoken' || inputs.registry_username }}
          SLIPWAY_PASSWORD: ${{ steps.gcp.outputs.access_token || steps.gcp.outputs.auth_token || secrets.registry_password }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" integration-test --pull always
        env:
          SLIPWAY_IMAGE: ${{ inputs.image }}
          SLIPWAY_REFERENCE_IMAGE: ${{ inputs.reference_image }}
          SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout_minutes }}
          SLIPWAY_KIND_CONFIG: ${{ inputs.kind_config }}
          SLIPWAY_K8S_VERSION: ${{ inputs.k8s_version }}
          SLIPWAY_KIND_WORKER_COUNT: ${{ inputs.kind_worker_count }}
          SLIPWAY_KIND_FEATURE_GATES: ${{ inputs.kind_feature_gates }}
          SLIPWAY_TEST_CONTEXT: ${{ inputs.test_context }}
          SLIPWAY_SUITE: ${{ matrix.suite }}
          SLIPWAY_SIGN_OUT: |-
            ${{ !inputs.stay_signed_in && steps.login.outputs.method != 'none' && steps.login.outputs.host || '' }}
            ${{ !inputs.stay_signed_in && steps.login.outputs.other_hosts || '' }}
            ${{ !inputs.stay_signed_in && steps.ecr.outputs.registry || '' }}
          SLIPWAY_ARTIFACTS_DIR: ${{ runner.temp }}/artifacts
          SLIPWAY_DIGEST_DIR: ${{ inputs.digest_artifact && format('{0}/digest', runner.temp) || '' }}
          SLIPWAY_ARCHIVE: ${{ inputs.image_artifact && format('{0}/image.tar', runner.temp) || '' }}
      - if: always()
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: integration-${{ steps.layout.outputs.name }}-${{ github.run_id }}-${{ github.run_attempt }}
          path: ${{ runner.temp }}/artifacts
          if-no-files-found: ignore
          retention-days: 7
