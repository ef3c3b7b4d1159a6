# Made from tools/workflows/ci.ts by `npm run generate`.
# Installs the project and runs its checks, once for each version of its language.
name: CI

on:
  workflow_call:
    inputs:
      working-directory:
        description: The project's folder.
        type: string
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
      build-image:
        description: Also build the image for the runner's platform, and push it nowhere.
        type: boolean
        default: false
      dockerfile:
        description: Its Dockerfile, from the project's folder. By default Dockerfile.
        type: string
      scan:
        description: Fail on Trivy's findings of this severity or above, before any tag moves. One of LOW, MEDIUM, HIGH, CRITICAL.
        type: string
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
        description: Variables for the checks, as NAME=value lines or a JSON object.
      build-secrets:
        description: Build secrets, as id=value lines or a JSON object.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      language:
        description: One of php, java, python, node, go, rust, docker, other.
        value: ${{ jobs.toolchain.outputs.language }}
      versions:
        description: A list of the versions to test with.
        value: ${{ jobs.toolchain.outputs.versions }}
      has-dockerfile:
        description: Whether there is a Dockerfile at the root.
        value: ${{ jobs.toolchain.outputs.has-dockerfile }}

permissions: {}

jobs:
  toolchain:
    name: Toolchain
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    permissions:
      contents: read
    outputs:
      language: ${{ steps.toolchain.outputs.language }}
      versions: ${{ steps.toolchain.outputs.versions }}
      java-distribution: ${{ steps.toolchain.outputs.java-distribution }}
      has-dockerfile: ${{ steps.toolchain.outputs.has-dockerfile }}
      cache-paths: ${{ steps.toolchain.outputs.cache-paths }}
      cache-key: ${{ steps.toolchain.outputs.cache-key }}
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
          sparse-checkout: |-
            .*
            !.yarn/
            *.toml
            *.lock*
            *-lock.*
            *.gradle*
            gradle/
            gradle.properties
            pom.xml
            package.json
            npm-shrinkwrap.json
            pnpm-workspace.yaml
            composer.json
            requirements*.txt
            setup.*
            go.*
            rust-toolchain
            Dockerfile
            *akefile
          sparse-checkout-cone-mode: false
      - if: inputs.working-directory != ''
        run: if git cat-file -e "HEAD:./$FOLDER"; then mkdir -p "./$FOLDER"; fi
        env:
          FOLDER: ${{ inputs.working-directory }}
      - id: toolchain
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" toolchain
        env:
          SLIPWAY_WORKING_DIRECTORY: ${{ inputs.working-directory }}
          SLIPWAY_LANGUAGE: ${{ inputs.language }}
          SLIPWAY_VERSIONS: ${{ inputs.versions }}
          SLIPWAY_CODE_CHECKS_PYTHON_VERSIONS: ${{ inputs.code-checks-python-versions }}

  checks:
    name: Checks (${{ matrix.version }})
    needs: toolchain
    strategy:
      fail-fast: false
      matrix:
        version: ${{ fromJSON(needs.toolchain.outputs.versions) }}
    runs-on: ${{ inputs.runs-on }}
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
          fetch-depth: ${{ inputs.whole-history && '0' || '1' }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - if: needs.toolchain.outputs.language == 'php' && matrix.version != 'default'
        uses: shivammathur/setup-php@f3e473d116dcccaddc5834248c87452386958240 # 2.37.2
        with:
          php-version: ${{ matrix.version }}
          coverage: pcov
      - if: needs.toolchain.outputs.language == 'java' && matrix.version != 'default'
        uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          java-version: ${{ matrix.version }}
          distribution: ${{ needs.toolchain.outputs.java-distribution }}
      - if: needs.toolchain.outputs.language == 'python' && matrix.version != 'default'
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ matrix.version }}
      - if: needs.toolchain.outputs.language == 'node' && matrix.version != 'default'
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ matrix.version }}
          package-manager-cache: false
      - if: needs.toolchain.outputs.language == 'go' && matrix.version != 'default'
        uses: actions/setup-go@b7ad1dad31e06c5925ef5d2fc7ad053ef454303e # v7.0.0
        with:
          go-version: ${{ matrix.version }}
          cache: false
      - if: needs.toolchain.outputs.language == 'rust' && matrix.version != 'default'
        run: |-
          rustup toolchain install "$VERSION" --profile minimal -c clippy -c rustfmt || rustup toolchain install "$VERSION" --profile minimal
          rustup default "$VERSION"
        env:
          VERSION: ${{ matrix.version }}
      - name: Install uv or Poetry
        if: needs.toolchain.outputs.language == 'python' && matrix.version != 'default'
        run: |-
          cd "${FOLDER:-.}"
          for tool in poetry uv; do
            if [ -f $tool.lock ] || grep -qs "^\[tool\.$tool" pyproject.toml; then command -v $tool || pipx install $tool; fi
          done
        env:
          FOLDER: ${{ inputs.working-directory }}
      - if: inputs.cache && needs.toolchain.outputs.cache-paths != ''
        uses: actions/cache@27d5ce7f107fe9357f9df03efb73ab90386fccae # v5.0.5
        with:
          path: ${{ needs.toolchain.outputs.cache-paths }}
          key: slipway-${{ runner.os }}-${{ runner.arch }}-${{ needs.toolchain.outputs.language }}-${{ matrix.version }}-${{ needs.toolchain.outputs.cache-key }}
          restore-keys: slipway-${{ runner.os }}-${{ runner.arch }}-${{ needs.toolchain.outputs.language }}-${{ matrix.version }}-
      - name: Keep Poetry's environment where Trivy looks
        if: inputs.license-scan != ''
        run: echo POETRY_VIRTUALENVS_IN_PROJECT=true >> "$GITHUB_ENV"
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" ci
        env:
          SLIPWAY_WORKING_DIRECTORY: ${{ inputs.working-directory }}
          SLIPWAY_LANGUAGE: ${{ inputs.language }}
          SLIPWAY_CHECKS: ${{ inputs.checks }}
          SLIPWAY_SKIP: ${{ inputs.skip }}
          SLIPWAY_INSTALL: ${{ inputs.install }}
          SLIPWAY_MIN_COVERAGE: ${{ inputs.min-coverage }}
          SLIPWAY_MAX_OUTDATED: ${{ inputs.max-outdated }}
          SLIPWAY_INSTALL_COMMAND: ${{ inputs.install-command }}
          SLIPWAY_FORMAT_COMMAND: ${{ inputs.format-command }}
          SLIPWAY_LINT_COMMAND: ${{ inputs.lint-command }}
          SLIPWAY_TYPECHECK_COMMAND: ${{ inputs.typecheck-command }}
          SLIPWAY_TEST_COMMAND: ${{ inputs.test-command }}
          SLIPWAY_BUILD_COMMAND: ${{ inputs.build-command }}
          SLIPWAY_TOOLS: ${{ inputs.tools }}
          SLIPWAY_SYSTEM_PACKAGES: ${{ inputs.system-packages }}
          SLIPWAY_SERVICES: ${{ inputs.services }}
          SLIPWAY_VENV: ${{ inputs.venv }}
          SLIPWAY_VARIABLES: ${{ inputs.variables }}
          SLIPWAY_ENV: ${{ secrets.env }}
          SLIPWAY_LANGUAGE_VERSION: ${{ matrix.version }}
      - if: ${{ !cancelled() && matrix.version == fromJSON(needs.toolchain.outputs.versions)[0] && inputs.file-scan != '' }}
        uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          scan-ref: ${{ inputs.working-directory || '.' }}
          exit-code: 1
          scan-type: fs
          scanners: vuln,secret
          severity: ${{ inputs.file-scan }}
          ignore-unfixed: ${{ inputs.ignore-unfixed }}
      - if: ${{ !cancelled() && matrix.version == fromJSON(needs.toolchain.outputs.versions)[0] && inputs.license-scan != '' }}
        uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          scan-ref: ${{ inputs.working-directory || '.' }}
          exit-code: 1
          scan-type: ${{ needs.toolchain.outputs.language == 'python' && 'rootfs' || 'fs' }}
          scanners: license
          severity: ${{ inputs.license-scan }}

  dependencies:
    name: Dependency health
    needs: toolchain
    if: needs.toolchain.outputs.language == 'php' && !contains(inputs.skip, 'dependencies')
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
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
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: shivammathur/setup-php@f3e473d116dcccaddc5834248c87452386958240 # 2.37.2
        with:
          php-version: ${{ fromJSON(needs.toolchain.outputs.versions)[0] }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" ci
        env:
          SLIPWAY_WORKING_DIRECTORY: ${{ inputs.working-directory }}
          SLIPWAY_LANGUAGE: ${{ inputs.language }}
          SLIPWAY_INSTALL_COMMAND: ${{ inputs.install-command }}
          SLIPWAY_MAX_OUTDATED: ${{ inputs.max-outdated }}
          SLIPWAY_VARIABLES: ${{ inputs.variables }}
          SLIPWAY_ENV: ${{ secrets.env }}
          SLIPWAY_CHECKS: ${{ inputs.audit && 'dependencies,audit' || 'dependencies' }}

  image:
    name: Image
    if: inputs.build-image
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 120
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
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - id: prepare
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build prepare --push=false
        env:
          SLIPWAY_IMAGE_NAME: ${{ github.event.repository.name }}
          SLIPWAY_SCAN: ${{ inputs.scan }}
      - id: build
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" docker-build build --push=false
        env:
          SLIPWAY_IMAGE_NAME: ${{ github.event.repository.name }}
          SLIPWAY_CONTEXT: ${{ inputs.working-directory }}
          SLIPWAY_DOCKERFILE: ${{ inputs.dockerfile }}
          SLIPWAY_BUILD_SECRETS: ${{ secrets.build-secrets }}
      - if: steps.prepare.outputs.severities != ''
        uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          image-ref: ${{ steps.build.outputs.image_ref }}
          scanners: vuln
          severity: ${{ steps.prepare.outputs.severities }}
          ignore-unfixed: ${{ inputs.ignore-unfixed }}
          exit-code: 1

  result:
    name: CI
    needs:
      - toolchain
      - checks
      - dependencies
      - image
    if: always()
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    steps:
      - if: needs.checks.result != 'success' || !contains(fromJSON('["success", "skipped"]'), needs.dependencies.result) || !contains(fromJSON('["success", "skipped"]'), needs.image.result)
        run: echo "::error::Not every check passed." && exit 1
