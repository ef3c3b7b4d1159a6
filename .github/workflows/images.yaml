# Made from tools/workflows/images.ts by `npm run generate`.
# Plans, builds, tests and tags every image that a change affects. An image's own fields win over the inputs here.
name: Images

on:
  workflow_call:
    inputs:
      config:
        description: The images file, JSON or YAML.
        type: string
        default: .github/images.json
      all:
        description: Plan everything, whatever changed.
        type: boolean
        default: false
      base:
        description: On a branch, build only what changed since this, such as last-success. By default a branch builds everything.
        type: string
      reuse:
        description: "Build nothing whose inputs have a record: give its tested digest this run's tags."
        type: boolean
        default: false
      max_age_days:
        description: With reuse, how long the result of a build step counts, in a record or in the cache.
        type: number
        default: 7
      salt:
        description: Any text. Changing it changes every key, which forces a build without the cache.
        type: string
      platforms:
        description: For images that name none. By default linux/amd64, and linux/arm64 unless the entry has skip_arm64. One a line.
        type: string
      pull_request_platforms:
        description: Only these for a pull request. One a line.
        type: string
      floating_tags:
        description: Give a stable release X.Y, X and latest too. They only move forward.
        type: boolean
        default: false
      scan:
        description: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL.
        type: string
      variables:
        description: What the images file reads as vars.NAME, such as the repository's variables. One a line, as NAME=value.
        type: string
      runs_on:
        description: The runner for the plan and the aggregate check.
        type: string
        default: ubuntu-latest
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
      registry_logins:
        description: Sign-ins for more registries, as host=user:password lines.
      cosign_private_key:
        description: The key that `sign` names as env://COSIGN_PRIVATE_KEY.
      cosign_password:
        description: That key's password.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      images_json:
        description: An object with each image's status, digest, reference and tags.
        value: ${{ jobs.images.outputs.images_json }}

permissions: {}

env:
  TRUSTED: ${{ !github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository }}
  HAS_SOURCE_TOKEN: ${{ secrets.source_token != '' }}

jobs:
  plan:
    name: Plan
    runs-on: ${{ inputs.runs_on }}
    timeout-minutes: 30
    permissions:
      actions: read
      contents: read
      id-token: write
      packages: write
    outputs:
      waves_json: ${{ steps.start.outputs.waves_json }}
      has_builds: ${{ steps.start.outputs.has_builds }}
      plan_id: ${{ steps.start.outputs.plan_id }}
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
          lfs: ${{ inputs.reuse && inputs.lfs }}
          submodules: ${{ inputs.reuse && !(env.HAS_SOURCE_TOKEN == 'true') && (inputs.submodules || 'recursive') || 'false' }}
      - if: inputs.reuse && env.HAS_SOURCE_TOKEN == 'true' && hashFiles('.gitmodules') != ''
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          token: ${{ secrets.source_token }}
          lfs: ${{ inputs.reuse && inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - id: requirements
        if: inputs.reuse
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images requirements
        env:
          SLIPWAY_CONFIG: ${{ inputs.config }}
          SLIPWAY_ALL: ${{ inputs.all }}
          SLIPWAY_VARIABLES: ${{ inputs.variables }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_CREDENTIALS: ${{ (inputs.registry_username && inputs.registry && !startsWith(inputs.registry, 'ghcr.io') && !secrets.registry_password && !(inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience) || inputs.extra_registry_username && !secrets.extra_registry_password) && 'missing' || (secrets.registry_password || inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience || secrets.registry_logins && !contains(secrets.registry_logins, '=:') && !contains(toJSON(secrets.registry_logins), ':\n') && !endsWith(secrets.registry_logins, ':')) && 'given' || 'none' }}
      - id: gcp
        if: inputs.reuse && inputs.gcp_project_id != '' && env.TRUSTED == 'true'
        uses: google-github-actions/auth@7c6bc770dae815cd3e89ee6cdf493a5fab2cc093 # v3.0.0
        with:
          project_id: ${{ inputs.gcp_project_id }}
          workload_identity_provider: ${{ inputs.gcp_workload_identity_provider || format('projects/{0}/locations/global/workloadIdentityPools/github/providers/github-oidc', inputs.gcp_project_id) }}
          service_account: ${{ inputs.gcp_service_account }}
          token_format: ${{ inputs.gcp_service_account && 'access_token' || '' }}
          create_credentials_file: false
          export_environment_variables: false
      - id: aws
        if: inputs.reuse && inputs.aws_role_arn != '' && env.TRUSTED == 'true'
        uses: aws-actions/configure-aws-credentials@e6de054238d6b7531b4efff3b6587d9aade6a06c # v6.2.3
        with:
          role-to-assume: ${{ inputs.aws_role_arn }}
          aws-region: ${{ inputs.aws_region }}
          output-credentials: true
          output-env-credentials: false
      - id: ecr
        if: inputs.reuse && steps.aws.outcome == 'success'
        uses: aws-actions/amazon-ecr-login@03f1aad4c6c7ffd436567f42f9384779290529bd # v2.1.7
        env:
          AWS_REGION: ${{ inputs.aws_region }}
          AWS_ACCESS_KEY_ID: ${{ steps.aws.outputs.aws-access-key-id }}
          AWS_SECRET_ACCESS_KEY: ${{ steps.aws.outputs.aws-secret-access-key }}
          AWS_SESSION_TOKEN: ${{ steps.aws.outputs.aws-session-token }}
      - id: login
        if: inputs.reuse && env.TRUSTED == 'true'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc_provider_name }}
          SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc_audience }}
          SLIPWAY_HOSTS: ${{ steps.requirements.outputs.hosts }}
          SLIPWAY_LOGINS: ${{ secrets.registry_logins }}
          SLIPWAY_USERNAME: ${{ steps.gcp.outcome == 'success' && 'oauth2accesstoken' || inputs.registry_username }}
          SLIPWAY_PASSWORD: ${{ steps.gcp.outputs.access_token || steps.gcp.outputs.auth_token || secrets.registry_password }}
      - if: inputs.reuse && inputs.extra_registries != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_USERNAME: ${{ inputs.extra_registry_username }}
          SLIPWAY_PASSWORD: ${{ secrets.extra_registry_password }}
      - if: inputs.reuse && steps.requirements.outputs.signs == 'true'
        uses: sigstore/cosign-installer@6f9f17788090df1f26f669e9d70d6ae9567deba6 # v4.1.2
        with:
          cosign-release: v3.1.1
      - id: start
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images start
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_CONFIG: ${{ inputs.config }}
          SLIPWAY_ALL: ${{ inputs.all }}
          SLIPWAY_BASE: ${{ inputs.base }}
          SLIPWAY_REUSE: ${{ inputs.reuse }}
          SLIPWAY_MAX_AGE_DAYS: ${{ inputs.max_age_days }}
          SLIPWAY_SALT: ${{ inputs.salt }}
          SLIPWAY_PLATFORMS: ${{ inputs.platforms }}
          SLIPWAY_PULL_REQUEST_PLATFORMS: ${{ inputs.pull_request_platforms }}
          SLIPWAY_FLOATING_TAGS: ${{ inputs.floating_tags }}
          SLIPWAY_SCAN: ${{ inputs.scan }}
          SLIPWAY_VARIABLES: ${{ inputs.variables }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_CREDENTIALS: ${{ (inputs.registry_username && inputs.registry && !startsWith(inputs.registry, 'ghcr.io') && !secrets.registry_password && !(inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience) || inputs.extra_registry_username && !secrets.extra_registry_password) && 'missing' || (secrets.registry_password || inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience || secrets.registry_logins && !contains(secrets.registry_logins, '=:') && !contains(toJSON(secrets.registry_logins), ':\n') && !endsWith(secrets.registry_logins, ':')) && 'given' || 'none' }}
          SLIPWAY_COSIGN_PRIVATE_KEY: ${{ secrets.cosign_private_key }}
          SLIPWAY_COSIGN_PASSWORD: ${{ secrets.cosign_password }}
          SLIPWAY_PLAN_DIR: ${{ runner.temp }}/plan
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-image-plan-${{ steps.start.outputs.plan_id }}
          path: ${{ runner.temp }}/plan
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3

  wave-0:
    name: Image
    needs: plan
    if: needs.plan.outputs.has_builds == 'true'
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[0] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[0] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-1:
    name: Image on 1 base
    needs:
      - plan
      - wave-0
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[1]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[1] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[1] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-2:
    name: Image on 2 bases
    needs:
      - plan
      - wave-1
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[2]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[2] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[2] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-3:
    name: Image on 3 bases
    needs:
      - plan
      - wave-2
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[3]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[3] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[3] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-4:
    name: Image on 4 bases
    needs:
      - plan
      - wave-3
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[4]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[4] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[4] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-5:
    name: Image on 5 bases
    needs:
      - plan
      - wave-4
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[5]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[5] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[5] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-6:
    name: Image on 6 bases
    needs:
      - plan
      - wave-5
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[6]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[6] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[6] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-7:
    name: Image on 7 bases
    needs:
      - plan
      - wave-6
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[7]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        image_name: "${{ (fromJSON(needs.plan.outputs.waves_json || '[]')[7] || fromJSON('[{\"image_name\": \"\"}]')).*.image_name }}"
        include: "${{ fromJSON(needs.plan.outputs.waves_json || '[]')[7] || fromJSON('[{\"image_name\": \"\"}]') }}"
    uses: ./.github/workflows/images-one.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      extra_registries: ${{ inputs.extra_registries }}
      extra_registry_username: ${{ inputs.extra_registry_username }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      extra_registry_password: ${{ secrets.extra_registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      cosign_private_key: ${{ secrets.cosign_private_key }}
      cosign_password: ${{ secrets.cosign_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  images:
    name: Images
    needs:
      - plan
      - wave-0
      - wave-1
      - wave-2
      - wave-3
      - wave-4
      - wave-5
      - wave-6
      - wave-7
    if: always()
    runs-on: ${{ inputs.runs_on }}
    timeout-minutes: 5
    permissions:
      contents: read
    outputs:
      images_json: ${{ steps.collect.outputs.images_json }}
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
      - if: needs.plan.result == 'success'
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: slipway-image-plan-${{ needs.plan.outputs.plan_id }}
          path: ${{ runner.temp }}/results
      - if: needs.plan.outputs.has_builds == 'true'
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-result-*
          merge-multiple: true
          path: ${{ runner.temp }}/results
      - id: collect
        if: needs.plan.result == 'success'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images collect
        env:
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
          SLIPWAY_PASSED: ${{ needs.plan.result == 'success' && !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') && (needs.wave-0.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[0]) == 'null') && (needs.wave-1.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[1]) == 'null') && (needs.wave-2.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[2]) == 'null') && (needs.wave-3.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[3]) == 'null') && (needs.wave-4.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[4]) == 'null') && (needs.wave-5.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[5]) == 'null') && (needs.wave-6.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[6]) == 'null') && (needs.wave-7.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[7]) == 'null') }}
      - if: ${{ !(needs.plan.result == 'success' && !contains(needs.*.result, 'failure') && !contains(needs.*.result, 'cancelled') && (needs.wave-0.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[0]) == 'null') && (needs.wave-1.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[1]) == 'null') && (needs.wave-2.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[2]) == 'null') && (needs.wave-3.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[3]) == 'null') && (needs.wave-4.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[4]) == 'null') && (needs.wave-5.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[5]) == 'null') && (needs.wave-6.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[6]) == 'null') && (needs.wave-7.result == 'success' || toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[7]) == 'null')) }}
        run: echo "::error::Not every planned image was built, tested and tagged." && exit 1
