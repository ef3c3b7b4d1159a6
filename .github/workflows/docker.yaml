# Made from tools/workflows/docker.ts by `npm run generate`.
# Builds one image on a native runner for each platform, and merges the results into an attested index.
name: Docker build and push

on:
  workflow_call:
    inputs:
      image_name:
        description: The image's name below the registry.
        type: string
        required: true
      tag:
        description: The branch or version that the image is for.
        type: string
      push:
        description: Push. A fork's pull request never does.
        type: boolean
        default: true
      skip_arm64:
        description: Build for amd64 alone.
        type: boolean
        default: false
      scan:
        description: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL.
        type: string
      mode:
        description: The tool that builds. One of build, bake, ko. By default "build".
        type: string
      runner_amd64:
        description: The runner for amd64. By default "ubuntu-24.04".
        type: string
      runner_arm64:
        description: The runner for arm64. By default "ubuntu-24.04-arm".
        type: string
      ignore_unfixed:
        description: Let a scan pass over the vulnerabilities that have no fix yet.
        type: boolean
        default: false
      defer_tag:
        description: Set only the commit's tag, and leave the other to a later job.
        type: boolean
        default: false
      extra_tags:
        description: More tags for the index, one a line.
        type: string
      stamp_version:
        description: Write this version into the project's manifests before building.
        type: string
      context:
        description: The build context; for bake, the folder to run in. By default ".".
        type: string
      dockerfile:
        description: The Dockerfile, relative to the context. By default "Dockerfile".
        type: string
      ko_working_directory:
        description: The folder in which ko runs. By default ".".
        type: string
      ko_importpath:
        description: The Go package that ko builds. By default ".".
        type: string
      target:
        description: The Dockerfile's stage, or the bake target.
        type: string
      build_args:
        description: Build arguments. One a line, as NAME=value.
        type: string
      build_contexts:
        description: "Named contexts: a folder, or docker-image://<image>. One a line, as NAME=value."
        type: string
      env:
        description: The build tool's environment. One a line, as NAME=value.
        type: string
      bake_file:
        description: The bake definition. By default bake finds it.
        type: string
      set:
        description: Bake overrides. One a line, as NAME=value.
        type: string
      sbom:
        description: Attach a software bill of materials.
        type: boolean
        default: false
      cache:
        description: Keep the build cache in the registry, under the tag buildcache-<arch>.
        type: boolean
        default: true
      ko_go_version_file:
        description: The file that gives the Go version. By default the go.mod where ko runs.
        type: string
      built_bases:
        description: Images that image.yaml has passed in this run, one a line, to build on.
        type: string
      source_repo:
        description: Build from this repository instead.
        type: string
      source_ref:
        description: Build from this branch, tag or commit instead.
        type: string
      jf_build_name:
        description: Publish a build-info of this name for the image, in Artifactory.
        type: string
      jf_build_id:
        description: Its number. By default the run's id.
        type: string
      jf_project:
        description: Its JFrog project.
        type: string
      jf_url:
        description: The JFrog platform's address. By default the registry's host.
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
      build_secrets:
        description: Build secrets, as id=value lines or a JSON object.
      source_token:
        description: Reads source_repo when that is private.
      registry_password:
        description: The password for a registry other than GHCR.
      extra_registry_password:
        description: The password for extra_registry_username.
      dotenv:
        description: Written to .env in the context for the build, from NAME=value lines or a JSON object.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      digest:
        description: The index's digest. Empty when nothing was pushed.
        value: ${{ jobs.prepare.outputs.push == 'true' && jobs.merge.outputs.digest || '' }}
      image_ref:
        description: The name by which this very image can be run.
        value: ${{ jobs.prepare.outputs.push == 'true' && jobs.merge.outputs.image_ref || format('{0}:{1}', jobs.prepare.outputs.image, jobs.prepare.outputs.commit) }}
      image_artifact:
        description: The artifact that holds the amd64 image when nothing was pushed.
        value: ${{ jobs.prepare.outputs.push != 'true' && jobs.prepare.outputs.artifact || '' }}
      artifact:
        description: A name for this image's artifacts.
        value: ${{ jobs.prepare.outputs.artifact }}
      source_commit:
        description: The commit that was built.
        value: ${{ jobs.prepare.outputs.source_commit }}

permissions: {}

env:
  TRUSTED: ${{ !github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository }}

jobs:
  prepare:
    name: Prepare
    runs-on: ${{ inputs.runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 10
    permissions:
      contents: read
    outputs:
      image: ${{ steps.prepare.outputs.image }}
      platforms_json: ${{ steps.prepare.outputs.platforms_json }}
      push: ${{ steps.prepare.outputs.push }}
      artifact: ${{ steps.prepare.outputs.artifact }}
      severities: ${{ steps.prepare.outputs.severities }}
      source_commit: ${{ steps.source.outputs.commit }}
      commit: ${{ inputs.source_repo && github.sha || steps.source.outputs.commit }}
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
      - id: prepare
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build prepare
        env:
          SLIPWAY_IMAGE_NAME: ${{ inputs.image_name }}
          SLIPWAY_TAG: ${{ inputs.tag }}
          SLIPWAY_PUSH: ${{ inputs.push }}
          SLIPWAY_SKIP_ARM64: ${{ inputs.skip_arm64 }}
          SLIPWAY_SCAN: ${{ inputs.scan }}
          SLIPWAY_MODE: ${{ inputs.mode }}
          SLIPWAY_RUNNER_AMD64: ${{ inputs.runner_amd64 }}
          SLIPWAY_RUNNER_ARM64: ${{ inputs.runner_arm64 }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_CREDENTIALS: ${{ (inputs.registry_username && inputs.registry && !startsWith(inputs.registry, 'ghcr.io') && !secrets.registry_password && !(inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience) || inputs.extra_registry_username && !secrets.extra_registry_password) && 'missing' || (secrets.registry_password || inputs.gcp_project_id || inputs.aws_role_arn || inputs.oidc_provider_name || inputs.oidc_audience || false) && 'given' || 'none' }}
      - id: source
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          repository: ${{ inputs.source_repo || github.repository }}
          ref: ${{ inputs.source_ref }}
          token: ${{ secrets.source_token || github.token }}
          sparse-checkout: .github

  build:
    name: Build ${{ matrix.platform }}
    needs: prepare
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.prepare.outputs.platforms_json) }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 120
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          repository: ${{ inputs.source_repo || github.repository }}
          ref: ${{ needs.prepare.outputs.source_commit }}
          token: ${{ secrets.source_token || github.token }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: inputs.stamp_version != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train stamp --if-present
        env:
          SLIPWAY_VERSION: ${{ inputs.stamp_version }}
      - if: inputs.built_bases != ''
        uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: passed-image-*
          merge-multiple: true
          path: ${{ runner.temp }}/passed
      - if: inputs.mode != 'ko'
        uses: docker/setup-buildx-action@37fe631027851001ddb9b187196cc803df7f5f0e # v4.3.0
      - if: inputs.mode == 'ko'
        uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version-file: ${{ inputs.ko_go_version_file || format('{0}/go.mod', inputs.ko_working_directory || '.') }}
          cache: false
      - if: inputs.mode == 'ko'
        uses: ko-build/setup-ko@61b4d1d396f5b2e7d6bb6fefdce3dc38d1a13445 # v0.10
        with:
          version: v0.19.1
        env:
          KO_DOCKER_REPO: ${{ needs.prepare.outputs.image }}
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
      - id: build
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build build
        env:
          SLIPWAY_IMAGE_NAME: ${{ inputs.image_name }}
          SLIPWAY_TAG: ${{ inputs.tag }}
          SLIPWAY_PUSH: ${{ needs.prepare.outputs.push }}
          SLIPWAY_MODE: ${{ inputs.mode }}
          SLIPWAY_CONTEXT: ${{ inputs.context }}
          SLIPWAY_DOCKERFILE: ${{ inputs.dockerfile }}
          SLIPWAY_KO_WORKING_DIRECTORY: ${{ inputs.ko_working_directory }}
          SLIPWAY_KO_IMPORTPATH: ${{ inputs.ko_importpath }}
          SLIPWAY_TARGET: ${{ inputs.target }}
          SLIPWAY_BUILD_ARGS: ${{ inputs.build_args }}
          SLIPWAY_BUILD_CONTEXTS: ${{ inputs.build_contexts }}
          SLIPWAY_ENV: ${{ inputs.env }}
          SLIPWAY_BAKE_FILE: ${{ inputs.bake_file }}
          SLIPWAY_SET: ${{ inputs.set }}
          SLIPWAY_SBOM: ${{ inputs.sbom }}
          SLIPWAY_CACHE: ${{ inputs.cache }}
          SLIPWAY_BUILT_BASES: ${{ inputs.built_bases }}
          SLIPWAY_SOURCE_REPO: ${{ inputs.source_repo }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_BUILD_SECRETS: ${{ secrets.build_secrets }}
          SLIPWAY_DOTENV: ${{ secrets.dotenv }}
          SLIPWAY_PLATFORM: ${{ matrix.platform }}
          SLIPWAY_COMMIT: ${{ needs.prepare.outputs.commit }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_BASE_DIR: ${{ runner.temp }}/passed
          SLIPWAY_ARCHIVE: ${{ matrix.arch == 'amd64' && format('{0}/image.tar', runner.temp) || '' }}
      - if: needs.prepare.outputs.severities != ''
        uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          image-ref: ${{ steps.build.outputs.image_ref }}
          scanners: vuln
          severity: ${{ needs.prepare.outputs.severities }}
          ignore-unfixed: ${{ inputs.ignore_unfixed }}
          exit-code: 1
        env:
          TRIVY_PLATFORM: ${{ matrix.platform }}
      - if: needs.prepare.outputs.push == 'true' || matrix.arch == 'amd64'
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ needs.prepare.outputs.artifact }}${{ needs.prepare.outputs.push == 'true' && format('-{0}', matrix.arch) || '' }}
          path: ${{ runner.temp }}/${{ needs.prepare.outputs.push == 'true' && 'digests' || 'image.tar' }}
          if-no-files-found: error
          overwrite: true
          retention-days: 3

  merge:
    name: Merge
    needs:
      - prepare
      - build
    if: needs.prepare.outputs.push == 'true'
    runs-on: ${{ inputs.runner_amd64 || 'ubuntu-24.04' }}
    timeout-minutes: 15
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    outputs:
      digest: ${{ steps.merge.outputs.digest }}
      image_ref: ${{ steps.merge.outputs.image_ref }}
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
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          pattern: ${{ needs.prepare.outputs.artifact }}-*
          merge-multiple: true
          path: ${{ runner.temp }}/digests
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
      - id: merge
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build merge
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_IMAGE_NAME: ${{ inputs.image_name }}
          SLIPWAY_TAG: ${{ !inputs.defer_tag && inputs.tag || '' }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_DIGEST_DIR: ${{ runner.temp }}/digests
          SLIPWAY_COMMIT: ${{ needs.prepare.outputs.commit }}
          SLIPWAY_IS_RELEASE: ${{ inputs.stamp_version != '' && !contains(inputs.stamp_version, '-dev') }}
      - if: inputs.attest
        uses: actions/attest@1e69f48acb82d1966a394da916b4c1698aa569d6 # v4.2.2
        with:
          subject-name: ${{ needs.prepare.outputs.image }}
          subject-digest: ${{ steps.merge.outputs.digest }}
          push-to-registry: true
          create-storage-record: false
      - if: ${{ !inputs.attest && github.event.repository.private }}
        run: 'echo "::notice::Provenance is not attested. A private repository needs GitHub Enterprise Cloud for that; if you have it, pass attest: true."'
      - if: inputs.extra_tags != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build tag
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_IMAGE_NAME: ${{ inputs.image_name }}
          SLIPWAY_TAG: ${{ inputs.extra_tags }}
          SLIPWAY_REGISTRY: ${{ inputs.registry }}
          SLIPWAY_EXTRA_REGISTRIES: ${{ inputs.extra_registries }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow_rollback }}
          SLIPWAY_DIGEST: ${{ steps.merge.outputs.digest }}
      - if: inputs.jf_build_name != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts record-image
        env:
          SLIPWAY_IMAGE: ${{ needs.prepare.outputs.image }}
          SLIPWAY_TAG: ${{ !inputs.defer_tag && (inputs.tag || github.ref_name) || needs.prepare.outputs.commit }}
          SLIPWAY_JF_URL: ${{ inputs.jf_url }}
          SLIPWAY_JF_PROJECT: ${{ inputs.jf_project }}
          SLIPWAY_JF_BUILD_NAME: ${{ inputs.jf_build_name }}
          SLIPWAY_JF_BUILD_ID: ${{ inputs.jf_build_id }}
          SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc_provider_name }}
          SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc_audience }}
          SLIPWAY_JF_TOKEN: ${{ secrets.registry_password }}
