# Made from scripts/ci.ts by `npm run generate`.
name: Slipway ci
description: Install the project from its lockfile, and run its checks.
inputs:
  working-directory:
    description: The folder to run in.
    default: .
  language:
    description: By default the repository's files decide. One of php, java, python, node, go, rust, docker, other.
  language-version:
    description: The version to check with, which commands see as LANGUAGE_VERSION. It wins over a Rust toolchain file.
  checks:
    description: The checks to run, in their order. Any of format, lint, typecheck, test, build, dependencies, audit.
    default: format,lint,typecheck,test,build
  skip:
    description: Checks to leave out. Any of format, lint, typecheck, test, build, dependencies, audit.
  install:
    description: Install first.
    default: "true"
  install-command:
    description: Runs in place of the usual install.
  format-command:
    description: Runs in place of the usual format check.
  lint-command:
    description: Runs in place of the usual lint.
  typecheck-command:
    description: Runs in place of the usual type check.
  test-command:
    description: Runs in place of the usual tests.
  build-command:
    description: Runs in place of the usual build.
  tools:
    description: Programs that the commands need, such as pnpm@10, uv or golangci-lint@2.1.6. A JSON list, or separated by commas.
  system-packages:
    description: Debian packages that a runner has to install. A JSON list, or separated by commas.
  services:
    description: "Containers that the tests need: postgres, mysql or redis, each with an optional :tag, or a job's `services` as YAML."
  venv:
    description: Run the commands in a new virtual environment of Python's, as the usual install by pip does.
    default: "false"
  code-checks-python-versions:
    description: The Python versions to test with. A JSON list, or separated by commas.
  min-coverage:
    description: For PHP, the percentage of lines that the tests must cover.
  max-outdated:
    description: For PHP's dependencies check, how many may be outdated; -1 only reports.
    default: "-1"
  variables:
    description: Variables for the checks that are no secrets. One a line.
  env:
    description: More variables for the checks. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others.
  checkout:
    description: Check the repository out first.
    default: "true"
  lfs:
    description: With that, fetch Git LFS files, which otherwise arrive as pointers.
    default: "false"
  submodules:
    description: "With that, fetch submodules: true, recursive or false."
    default: "false"
outputs:
  language:
    description: The project's language.
    value: ${{ steps.slipway.outputs.language }}
  failed:
    description: A list of the checks that failed.
    value: ${{ steps.slipway.outputs.failed }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - if: inputs.checkout == 'true'
      uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
      with:
        lfs: ${{ inputs.lfs }}
        submodules: ${{ inputs.submodules }}
        clean: false
        persist-credentials: false
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" ci
      env:
        SLIPWAY_LANGUAGE: ${{ inputs.language }}
        SLIPWAY_LANGUAGE_VERSION: ${{ inputs.language-version }}
        SLIPWAY_CHECKS: ${{ inputs.checks }}
        SLIPWAY_SKIP: ${{ inputs.skip }}
        SLIPWAY_INSTALL: ${{ inputs.install }}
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
        SLIPWAY_CODE_CHECKS_PYTHON_VERSIONS: ${{ inputs.code-checks-python-versions }}
        SLIPWAY_MIN_COVERAGE: ${{ inputs.min-coverage }}
        SLIPWAY_MAX_OUTDATED: ${{ inputs.max-outdated }}
        SLIPWAY_VARIABLES: ${{ inputs.variables }}
        SLIPWAY_ENV: ${{ inputs.env }}
