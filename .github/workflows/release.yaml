# Made from tools/workflows/release.ts by `npm run generate`.
# Checks a push to the development or a release-X.Y branch, publishes its image and its package, then tags and
# releases it. The tag comes last, so a run that fails halfway is finished by running it again.
name: Release

on:
  workflow_call:
    inputs:
      promote:
        description: On a release branch, make the stable X.Y.0 instead of another candidate.
        type: boolean
        default: false
      tag-prefix:
        description: What stands before the version in a tag. By default nothing, or for a Go module its folder and v.
        type: string
      development-branch:
        description: The branch for new work.
        type: string
        default: development
      release-branch-prefix:
        description: What stands before X.Y in a release branch's name.
        type: string
        default: release-
      language:
        description: By default the repository's files decide. One of php, java, python, node, go, rust, docker, other.
        type: string
      versions:
        description: The language's versions, in place of those that the project states. A JSON list, or separated by commas.
        type: string
      code-checks-python-versions:
        description: The Python versions to test with. A JSON list, or separated by commas.
        type: string
      checks:
        description: The checks to run, in their order. Any of format, lint, typecheck, test, build, dependencies, audit.
        type: string
        default: format,lint,typecheck,test,build
      skip:
        description: Checks to leave out. Any of format, lint, typecheck, test, build, dependencies, audit.
        type: string
      install:
        description: Install first.
        type: boolean
        default: true
      min-coverage:
        description: For PHP, the percentage of lines that the tests must cover.
        type: string
      max-outdated:
        description: For PHP's dependencies check, how many may be outdated; -1 only reports.
        type: number
        default: -1
      install-command:
        description: Runs in place of the usual install.
        type: string
      format-command:
        description: Runs in place of the usual format check.
        type: string
      lint-command:
        description: Runs in place of the usual lint.
        type: string
      typecheck-command:
        description: Runs in place of the usual type check.
        type: string
      test-command:
        description: Runs in place of the usual tests.
        type: string
      build-command:
        description: Runs in place of the usual build.
        type: string
      tools:
        description: Programs that the commands need, such as pnpm@10, uv or golangci-lint@2.1.6. A JSON list, or separated by commas.
        type: string
      system-packages:
        description: Debian packages that a runner has to install. A JSON list, or separated by commas.
        type: string
      services:
        description: "Containers that the tests need: postgres, mysql or redis, each with an optional :tag, or a job's `services` as YAML."
        type: string
      venv:
        description: Run the commands in a new virtual environment of Python's, as the usual install by pip does.
        type: boolean
        default: false
      variables:
        description: Variables for the checks that are no secrets. One a line, as NAME=value.
        type: string
      whole-history:
        description: Fetch all commits and tags for the checks, for a build that asks git for its version.
        type: boolean
        default: false
      audit:
        description: For PHP, fail on what `composer audit` reports.
        type: boolean
        default: false
      file-scan:
        description: Fail on what Trivy finds in the project's files, of these severities, such as CRITICAL,HIGH.
        type: string
      license-scan:
        description: "Fail on dependencies' licences that Trivy rates so: CRITICAL for forbidden, HIGH for restricted."
        type: string
      ignore-unfixed:
        description: Let a scan pass over the vulnerabilities that have no fix yet.
        type: boolean
        default: false
      cache:
        description: Keep downloaded dependencies between runs of the checks.
        type: boolean
        default: true
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      docker-build-enabled:
        description: Build and push an image, if there is a Dockerfile.
        type: boolean
        default: true
      image-name:
        description: The image's name. By default the repository's.
        type: string
      registry:
        description: The registry and namespace. By default ghcr.io/<owner>.
        type: string
      attest:
        description: Attest provenance. A private repository needs GitHub Enterprise Cloud for it, so there it is off by default.
        type: boolean
        default: ${{ !github.event.repository.private }}
      scan:
        description: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL.
        type: string
      dockerfile:
        description: The Dockerfile, relative to the context. By default "Dockerfile".
        type: string
      registry-username:
        description: The user name for registry-password.
        type: string
      extra-registries:
        description: More registries, with their namespaces, that get the same digest and tags. One a line.
        type: string
      extra-registry-username:
        description: The user name for those of them that are not GHCR.
        type: string
      skip-arm64:
        description: Build for amd64 alone.
        type: boolean
        default: false
      allow-rollback:
        description: Go on even when a newer commit's run has been here first.
        type: boolean
        default: false
      publish-enabled:
        description: Publish the package, if there is one.
        type: boolean
        default: true
      registry-url:
        description: The registry to publish to. By default as the package or its manager is configured.
        type: string
      publish-command:
        description: Builds and publishes, in place of the language's usual way. It sees VERSION.
        type: string
      candidate-dist-tag:
        description: npm's dist-tag for a release candidate, in which {line} stands for X.Y.
        type: string
        default: next
      publish-crates:
        description: Publish a Cargo project's crates, each after those that it needs.
        type: boolean
        default: false
      python-artifact:
        description: Upload no Python package, and hand its files over as this artifact, for a job of yours.
        type: string
      app-client-id:
        description: A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.
        type: string
      app-workflows-permission:
        description: Ask for the App's Workflows permission, which a push across a change in .github/workflows needs.
        type: boolean
        default: false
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
        description: Variables for the checks and for publishing, as NAME=value lines or a JSON object.
      npm-token:
        description: Publishes to npm. Without it, trusted publishing is tried.
      pypi-token:
        description: Reaches `make publish` as PYPI_TOKEN, or else uv, Poetry or twine.
      cargo-token:
        description: The registry's token, for publish-crates.
      registry-password:
        description: The password for a registry other than GHCR.
      extra-registry-password:
        description: The password for extra-registry-username.
      build-secrets:
        description: Build secrets, as id=value lines or a JSON object.
      app-private-key:
        description: That App's private key.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      next-version:
        description: The version.
        value: ${{ jobs.version.outputs.next-version }}
      is-latest:
        description: Whether it is the highest stable version.
        value: ${{ jobs.version.outputs.is-latest }}
      tag:
        description: The tag; empty for a development build.
        value: ${{ jobs.release.outputs.tag }}

permissions: {}

jobs:
  checks:
    name: Checks
    uses: ./.github/workflows/ci.yaml
    permissions:
      contents: read
    with:
      language: ${{ inputs.language }}
      versions: ${{ inputs.versions }}
      code-checks-python-versions: ${{ inputs.code-checks-python-versions }}
      checks: ${{ inputs.checks }}
      skip: ${{ inputs.skip }}
      install: ${{ inputs.install }}
      min-coverage: ${{ inputs.min-coverage }}
      max-outdated: ${{ inputs.max-outdated }}
      install-command: ${{ inputs.install-command }}
      format-command: ${{ inputs.format-command }}
      lint-command: ${{ inputs.lint-command }}
      typecheck-command: ${{ inputs.typecheck-command }}
      test-command: ${{ inputs.test-command }}
      build-command: ${{ inputs.build-command }}
      tools: ${{ inputs.tools }}
      system-packages: ${{ inputs.system-packages }}
      services: ${{ inputs.services }}
      venv: ${{ inputs.venv }}
      variables: ${{ inputs.variables }}
      whole-history: ${{ inputs.whole-history }}
      audit: ${{ inputs.audit }}
      file-scan: ${{ inputs.file-scan }}
      license-scan: ${{ inputs.license-scan }}
      ignore-unfixed: ${{ inputs.ignore-unfixed }}
      cache: ${{ inputs.cache }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      scan: ${{ inputs.scan }}
      dockerfile: ${{ inputs.dockerfile }}
      runs-on: ${{ inputs.runs-on }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      env: ${{ secrets.env }}
      build-secrets: ${{ secrets.build-secrets }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  version:
    name: Version
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 10
    permissions:
      contents: read
    outputs:
      next-version: ${{ steps.version.outputs.next-version }}
      is-latest: ${{ steps.version.outputs.is-latest }}
      is-release: ${{ steps.version.outputs.is-release }}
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
          sparse-checkout: .github
      - if: github.ref_name != inputs.development-branch && !startsWith(github.ref_name, inputs.release-branch-prefix)
        run: echo "::error::Only the development-branch and release branches are released." && exit 1
      - id: version
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train version
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_PROMOTE: ${{ inputs.promote }}
          SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
          SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}

  image:
    name: Image
    needs:
      - checks
      - version
    if: inputs.docker-build-enabled && (needs.checks.outputs.has-dockerfile == 'true' || inputs.dockerfile != '')
    uses: ./.github/workflows/docker.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      cache: ${{ inputs.cache }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      registry: ${{ inputs.registry }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      scan: ${{ inputs.scan }}
      dockerfile: ${{ inputs.dockerfile }}
      image_name: ${{ inputs.image-name || github.event.repository.name }}
      registry_username: ${{ inputs.registry-username }}
      extra_registries: ${{ inputs.extra-registries }}
      extra_registry_username: ${{ inputs.extra-registry-username }}
      ignore_unfixed: ${{ inputs.ignore-unfixed }}
      skip_arm64: ${{ inputs.skip-arm64 }}
      allow_rollback: ${{ inputs.allow-rollback }}
      tag: ${{ needs.version.outputs.next-version }}
      stamp_version: ${{ needs.version.outputs.next-version }}
      extra_tags: ${{ needs.version.outputs.is-latest == 'true' && 'latest' || needs.version.outputs.is-release != 'true' && 'development' || '' }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build-secrets }}
      registry_password: ${{ secrets.registry-password }}
      extra_registry_password: ${{ secrets.extra-registry-password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  package:
    name: Package
    needs:
      - checks
      - version
    if: inputs.publish-enabled && (inputs.publish-command != '' || inputs.publish-crates || contains(fromJSON('["node", "python", "java"]'), needs.checks.outputs.language))
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 60
    permissions:
      contents: read
      id-token: write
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
      - if: needs.checks.outputs.language == 'php' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        uses: shivammathur/setup-php@f3e473d116dcccaddc5834248c87452386958240 # 2.37.2
        with:
          php-version: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
          coverage: pcov
      - if: needs.checks.outputs.language == 'java' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          java-version: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
          distribution: temurin
      - if: needs.checks.outputs.language == 'python' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
      - if: needs.checks.outputs.language == 'node' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
          package-manager-cache: false
      - if: needs.checks.outputs.language == 'go' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
          cache: false
      - if: needs.checks.outputs.language == 'rust' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        run: |-
          rustup toolchain install "$VERSION" --profile minimal -c clippy -c rustfmt || rustup toolchain install "$VERSION" --profile minimal
          rustup default "$VERSION"
        env:
          VERSION: ${{ fromJSON(needs.checks.outputs.versions)[0] }}
      - name: Install uv or Poetry
        if: needs.checks.outputs.language == 'python' && fromJSON(needs.checks.outputs.versions)[0] != 'default'
        run: |-
          cd "${FOLDER:-.}"
          for tool in poetry uv; do
            if [ -f $tool.lock ] || grep -qs "^\[tool\.$tool" pyproject.toml; then command -v $tool || pipx install $tool; fi
          done
      - id: present
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train version
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_PROMOTE: ${{ inputs.promote }}
          SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
          SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train stamp --if-present
        env:
          SLIPWAY_VERSION: ${{ needs.version.outputs.next-version }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" publish-package
        env:
          SLIPWAY_LANGUAGE: ${{ inputs.language }}
          SLIPWAY_REGISTRY_URL: ${{ inputs.registry-url }}
          SLIPWAY_PUBLISH_COMMAND: ${{ inputs.publish-command }}
          SLIPWAY_CANDIDATE_DIST_TAG: ${{ inputs.candidate-dist-tag }}
          SLIPWAY_PUBLISH_CRATES: ${{ inputs.publish-crates }}
          SLIPWAY_ENV: ${{ secrets.env }}
          SLIPWAY_NPM_TOKEN: ${{ secrets.npm-token }}
          SLIPWAY_PYPI_TOKEN: ${{ secrets.pypi-token }}
          SLIPWAY_CARGO_TOKEN: ${{ secrets.cargo-token }}
          SLIPWAY_VERSION: ${{ needs.version.outputs.next-version }}
          SLIPWAY_LATEST: ${{ needs.version.outputs.is-latest == 'true' && steps.present.outputs.is-latest == 'true' }}
          SLIPWAY_BUILD_ONLY: ${{ inputs.python-artifact != '' }}
      - if: inputs.python-artifact != ''
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.python-artifact }}
          path: dist
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3

  release:
    name: Tag and release
    needs:
      - checks
      - version
      - image
      - package
    if: ${{ !cancelled() && needs.checks.result == 'success' && needs.version.result == 'success' && contains(fromJSON('["success", "skipped"]'), needs.image.result) && contains(fromJSON('["success", "skipped"]'), needs.package.result) }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      contents: write
    outputs:
      tag: ${{ steps.publish.outputs.tag }}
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
          sparse-checkout: .github
      - id: app
        if: inputs.app-client-id != '' && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')
        uses: actions/create-github-app-token@1b10c78c7865c340bc4f6099eb2f838309f1e8c3 # v3.1.1
        with:
          client-id: ${{ inputs.app-client-id }}
          private-key: ${{ secrets.app-private-key }}
          permission-contents: write
          permission-workflows: ${{ inputs.app-workflows-permission && 'write' || '' }}
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - id: publish
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" release-train publish
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_PROMOTE: ${{ inputs.promote }}
          SLIPWAY_TAG_PREFIX: ${{ inputs.tag-prefix }}
          SLIPWAY_DEVELOPMENT_BRANCH: ${{ inputs.development-branch }}
          SLIPWAY_RELEASE_BRANCH_PREFIX: ${{ inputs.release-branch-prefix }}
          SLIPWAY_VERSION: ${{ needs.version.outputs.next-version }}
