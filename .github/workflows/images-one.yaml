# Made from tools/workflows/images-one.ts by `npm run generate`.
# Builds, checks and publishes one image. Only images.yaml calls this, and its inputs may change.
name: Jobs of one image in Images

on:
  workflow_call:
    inputs:
      entry:
        description: One entry of the waves that `images start` gives, as JSON.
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
      registry_logins:
        description: Sign-ins for more registries, as host=user:password lines.
      cosign_private_key:
        description: The key that `sign` names as env://COSIGN_PRIVATE_KEY.
      cosign_password:
        description: That key's password.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

env:
  TRUSTED: ${{ !github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository }}

jobs:
  build:
    name: Build ${{ matrix.platform }}
    if: fromJSON(inputs.entry).isBuilt
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(inputs.entry).legs }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
    permissions:
      attestations: write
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
      - if: inputs.gcp_project_id != '' && inputs.gcp_workload_identity_provider == '' && inputs.gcp_project_id >= 'a'
        run: echo "::error::The default Google provider needs the project's number as gcp_project_id. Pass that, or gcp_workload_identity_provider." && exit 1
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          repository: ${{ fromJSON(inputs.entry).source_repo || github.repository }}
          ref: ${{ fromJSON(inputs.entry).source_ref || '' }}
          token: ${{ secrets.source_token || github.token }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: fromJSON(inputs.entry).workFile
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-plan-*
          merge-multiple: true
          path: ${{ runner.temp }}/plan
      - if: fromJSON(inputs.entry).hasBases
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-result-*
          merge-multiple: true
          path: ${{ runner.temp }}/results
      - id: toolchains
        if: fromJSON(inputs.entry).hasPrepare
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images toolchains
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').php && fromJSON(steps.toolchains.outputs.versions_json || '{}').php != 'default'
        uses: shivammathur/setup-php@f3e473d116dcccaddc5834248c87452386958240 # 2.37.2
        with:
          php-version: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').php }}
          coverage: pcov
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').java && fromJSON(steps.toolchains.outputs.versions_json || '{}').java != 'default'
        uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          java-version: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').java }}
          distribution: temurin
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').python && fromJSON(steps.toolchains.outputs.versions_json || '{}').python != 'default'
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').python }}
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').node && fromJSON(steps.toolchains.outputs.versions_json || '{}').node != 'default'
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').node }}
          package-manager-cache: false
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').go && fromJSON(steps.toolchains.outputs.versions_json || '{}').go != 'default'
        uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').go }}
          cache: false
      - if: fromJSON(steps.toolchains.outputs.versions_json || '{}').rust && fromJSON(steps.toolchains.outputs.versions_json || '{}').rust != 'default'
        run: |-
          rustup toolchain install "$VERSION" --profile minimal -c clippy -c rustfmt || rustup toolchain install "$VERSION" --profile minimal
          rustup default "$VERSION"
        env:
          VERSION: ${{ fromJSON(steps.toolchains.outputs.versions_json || '{}').rust }}
      - name: Install uv or Poetry
        if: fromJSON(steps.toolchains.outputs.versions_json || '{}').python && fromJSON(steps.toolchains.outputs.versions_json || '{}').python != 'default'
        run: |-
          cd "${FOLDER:-.}"
          for tool in poetry uv; do
            if [ -f $tool.lock ] || grep -qs "^\[tool\.$tool" pyproject.toml; then command -v $tool || pipx install $tool; fi
          done
        env:
          FOLDER: ${{ steps.toolchains.outputs.python_folder }}
      - if: steps.toolchains.outputs.cache_paths != ''
        uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: ${{ steps.toolchains.outputs.cache_paths }}
          key: slipway-prepare-${{ runner.os }}-${{ runner.arch }}-${{ steps.toolchains.outputs.cache_family }}-${{ steps.toolchains.outputs.cache_key }}
          restore-keys: slipway-prepare-${{ runner.os }}-${{ runner.arch }}-${{ steps.toolchains.outputs.cache_family }}-
      - if: fromJSON(inputs.entry).hasPrepare
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images prepare
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_PLATFORM: ${{ matrix.platform }}
          SLIPWAY_PREPARED_DIR: ${{ runner.temp }}/prepared
          SLIPWAY_BUILD_SECRETS: ${{ secrets.build_secrets }}
      - if: matrix.needsQemu
        uses: docker/setup-qemu-action@96fe6ef7f33517b61c61be40b68a1882f3264fb8 # v4.2.0
      - if: fromJSON(inputs.entry).mode != 'ko'
        uses: docker/setup-buildx-action@37fe631027851001ddb9b187196cc803df7f5f0e # v4.3.0
      - if: fromJSON(inputs.entry).mode == 'ko'
        uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version-file: ${{ fromJSON(inputs.entry).ko_go_version_file || format('{0}/go.mod', fromJSON(inputs.entry).ko_working_directory || '.') }}
          cache: false
      - if: fromJSON(inputs.entry).mode == 'ko'
        uses: ko-build/setup-ko@61b4d1d396f5b2e7d6bb6fefdce3dc38d1a13445 # v0.10
        with:
          version: v0.19.1
        env:
          KO_DOCKER_REPO: ${{ fromJSON(inputs.entry).image }}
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
          SLIPWAY_HOSTS: ${{ fromJSON(inputs.entry).hosts || '' }}
          SLIPWAY_LOGINS: ${{ secrets.registry_logins }}
          SLIPWAY_USERNAME: ${{ steps.gcp.outcome == 'success' && 'oauth2accesstoken' || inputs.registry_username }}
          SLIPWAY_PASSWORD: ${{ steps.gcp.outputs.access_token || steps.gcp.outputs.auth_token || secrets.registry_password }}
      - id: build
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images platform
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_PLATFORM: ${{ matrix.platform }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
          SLIPWAY_PREPARED_DIR: ${{ runner.temp }}/prepared
          SLIPWAY_BUILD_SECRETS: ${{ secrets.build_secrets }}
          SLIPWAY_ARCHIVE: ${{ matrix.arch == fromJSON(inputs.entry).legs[0].arch && format('{0}/image.tar', runner.temp) || '' }}
      - if: (fromJSON(inputs.entry).severities || '') != ''
        uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          image-ref: ${{ steps.build.outputs.image_ref }}
          scanners: vuln
          severity: ${{ fromJSON(inputs.entry).severities || '' }}
          exit-code: 1
        env:
          TRIVY_PLATFORM: ${{ matrix.first }}
      - if: (fromJSON(inputs.entry).severities || '') != '' && steps.build.outputs.others != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images scan
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_IMAGES: ${{ steps.build.outputs.others }}
      - if: fromJSON(inputs.entry).push && !fromJSON(inputs.entry).finishesInBuild
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-image-digest-${{ fromJSON(inputs.entry).id }}-${{ matrix.arch }}
          path: ${{ runner.temp }}/digests
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3
      - if: ${{ !fromJSON(inputs.entry).push && matrix.arch == fromJSON(inputs.entry).legs[0].arch && fromJSON(inputs.entry).hasSuites }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-image-archive-${{ fromJSON(inputs.entry).id }}
          path: ${{ runner.temp }}/image.tar
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3
      - id: index
        if: fromJSON(inputs.entry).finishesInBuild
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images index
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
      - if: fromJSON(inputs.entry).finishesInBuild && fromJSON(inputs.entry).isBuilt && inputs.attest
        uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        with:
          subject-name: ${{ steps.index.outputs.image }}
          subject-digest: ${{ steps.index.outputs.digest }}
          push-to-registry: true
          create-storage-record: false
      - if: fromJSON(inputs.entry).finishesInBuild && fromJSON(inputs.entry).isBuilt && !inputs.attest && github.event.repository.private
        run: 'echo "::notice::Provenance is not attested. A private repository needs GitHub Enterprise Cloud for that; if you have it, pass attest: true."'
      - if: fromJSON(inputs.entry).finishesInBuild && inputs.extra_registries != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_USERNAME: ${{ inputs.extra_registry_username }}
          SLIPWAY_PASSWORD: ${{ secrets.extra_registry_password }}
      - if: fromJSON(inputs.entry).finishesInBuild && fromJSON(inputs.entry).signs
        uses: sigstore/cosign-installer@6f9f17788090df1f26f669e9d70d6ae9567deba6 # v4.1.2
        with:
          cosign-release: v3.1.1
      - if: fromJSON(inputs.entry).finishesInBuild
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images finish
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
          SLIPWAY_COSIGN_PRIVATE_KEY: ${{ secrets.cosign_private_key }}
          SLIPWAY_COSIGN_PASSWORD: ${{ secrets.cosign_password }}
          SLIPWAY_DIGEST: ${{ steps.index.outputs.digest }}
      - if: fromJSON(inputs.entry).finishesInBuild
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-image-result-${{ fromJSON(inputs.entry).id }}
          path: ${{ runner.temp }}/results/${{ fromJSON(inputs.entry).id }}
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3

  test:
    name: Test
    needs: build
    if: fromJSON(inputs.entry).hasSuites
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
      image: ${{ fromJSON(inputs.entry).push && fromJSON(inputs.entry).image || fromJSON(inputs.entry).localImage }}
      digest_artifact: ${{ fromJSON(inputs.entry).push && format('slipway-image-digest-{0}-{1}', fromJSON(inputs.entry).id, fromJSON(inputs.entry).legs[0].arch) || '' }}
      image_artifact: ${{ !fromJSON(inputs.entry).push && format('slipway-image-archive-{0}', fromJSON(inputs.entry).id) || '' }}
      image_name: ${{ fromJSON(inputs.entry).image_name }}
      reference_image: ${{ fromJSON(inputs.entry).reference_image || '' }}
      registry_hosts: ${{ fromJSON(inputs.entry).hosts || '' }}
      source_repo: ${{ fromJSON(inputs.entry).source_repo || '' }}
      source_ref: ${{ fromJSON(inputs.entry).source_ref || '' }}
      suites: ${{ toJSON(fromJSON(inputs.entry).tests) }}
      test_context: ${{ fromJSON(inputs.entry).test_context }}
      runs_on: ${{ fromJSON(inputs.entry).legs[0].runner }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      registry_logins: ${{ secrets.registry_logins }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  tag:
    name: Tag
    needs:
      - build
      - test
    if: (!cancelled() && needs.build.result == 'success' && contains(fromJSON('["success", "skipped"]'), needs.test.result) || !cancelled() && !fromJSON(inputs.entry).isBuilt) && fromJSON(inputs.entry).push && !fromJSON(inputs.entry).finishesInBuild
    environment: ${{ fromJSON(inputs.entry).environment || '' }}
    runs-on: ${{ fromJSON(inputs.entry).runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 15
    permissions:
      attestations: write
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
      - if: fromJSON(inputs.entry).isBuilt
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-digest-${{ fromJSON(inputs.entry).id }}-*
          merge-multiple: true
          path: ${{ runner.temp }}/digests
      - if: fromJSON(inputs.entry).workFile
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-plan-*
          merge-multiple: true
          path: ${{ runner.temp }}/plan
      - if: fromJSON(inputs.entry).hasBases
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: slipway-image-result-*
          merge-multiple: true
          path: ${{ runner.temp }}/results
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
          SLIPWAY_HOSTS: ${{ fromJSON(inputs.entry).hosts || '' }}
          SLIPWAY_LOGINS: ${{ secrets.registry_logins }}
          SLIPWAY_USERNAME: ${{ steps.gcp.outcome == 'success' && 'oauth2accesstoken' || inputs.registry_username }}
          SLIPWAY_PASSWORD: ${{ steps.gcp.outputs.access_token || steps.gcp.outputs.auth_token || secrets.registry_password }}
      - id: index
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images index
        env:
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
      - if: fromJSON(inputs.entry).isBuilt && inputs.attest
        uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        with:
          subject-name: ${{ steps.index.outputs.image }}
          subject-digest: ${{ steps.index.outputs.digest }}
          push-to-registry: true
          create-storage-record: false
      - if: fromJSON(inputs.entry).isBuilt && !inputs.attest && github.event.repository.private
        run: 'echo "::notice::Provenance is not attested. A private repository needs GitHub Enterprise Cloud for that; if you have it, pass attest: true."'
      - if: inputs.extra_registries != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" registry-login
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_USERNAME: ${{ inputs.extra_registry_username }}
          SLIPWAY_PASSWORD: ${{ secrets.extra_registry_password }}
      - if: fromJSON(inputs.entry).signs
        uses: sigstore/cosign-installer@6f9f17788090df1f26f669e9d70d6ae9567deba6 # v4.1.2
        with:
          cosign-release: v3.1.1
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" images finish
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_WORK: ${{ toJSON(fromJSON(inputs.entry).work || format('{0}/plan/{1}', runner.temp, fromJSON(inputs.entry).workFile)) }}
          SLIPWAY_RESULT_DIR: ${{ runner.temp }}/results
          SLIPWAY_COSIGN_PRIVATE_KEY: ${{ secrets.cosign_private_key }}
          SLIPWAY_COSIGN_PASSWORD: ${{ secrets.cosign_password }}
          SLIPWAY_DIGEST: ${{ steps.index.outputs.digest }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-image-result-${{ fromJSON(inputs.entry).id }}
          path: ${{ runner.temp }}/results/${{ fromJSON(inputs.entry).id }}
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3
