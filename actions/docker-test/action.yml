# Made from scripts/docker-test.ts by `npm run generate`.
name: Slipway docker-test
description: Build the service that a tag releases, start it, and run its tests against the container.
inputs:
  tag:
    description: The tag <package>@<version>. By default the pushed one.
  test_vars:
    description: Names of the variables that the container gets, separated by spaces.
  test_env:
    description: More variables for the tests, which test_vars may name too. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others.
  test_command:
    description: Runs in the package's folder with TEST_BASE_URL. By default its test script.
  port:
    description: The port in the container, which it gets as PORT.
    default: "3000"
  health_path:
    description: Must answer 2xx before the tests start.
    default: /health-check
  timeout_seconds:
    description: How long to wait for that.
    default: "60"
  build_args:
    description: Build arguments. One a line.
  build_secrets:
    description: Build secrets, by id. NAME=value lines, or a JSON object. Pass it by its variable, since flags are visible to others.
  dry_run:
    description: Say what would be done, and change nothing.
    default: "false"
  working_directory:
    description: The folder to run in.
    default: .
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
  should_build:
    description: Whether the package is a service. For a library it is false, and nothing runs.
    value: ${{ steps.slipway.outputs.should_build }}
  image_name:
    description: The package's name without its scope.
    value: ${{ steps.slipway.outputs.image_name }}
  image_tag:
    description: The version, as an image tag.
    value: ${{ steps.slipway.outputs.image_tag }}
  dockerfile_path:
    description: The Dockerfile, from the repository's root.
    value: ${{ steps.slipway.outputs.dockerfile_path }}
  checkout_ref:
    description: The tag, for a later job to check out.
    value: ${{ steps.slipway.outputs.checkout_ref }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - if: inputs.checkout == 'true'
      uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
      with:
        ref: ${{ inputs.tag }}
        lfs: ${{ inputs.lfs }}
        submodules: ${{ inputs.submodules }}
        clean: false
        persist-credentials: false
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" docker-test
      env:
        SLIPWAY_TAG: ${{ inputs.tag }}
        SLIPWAY_TEST_VARS: ${{ inputs.test_vars }}
        SLIPWAY_TEST_ENV: ${{ inputs.test_env }}
        SLIPWAY_TEST_COMMAND: ${{ inputs.test_command }}
        SLIPWAY_PORT: ${{ inputs.port }}
        SLIPWAY_HEALTH_PATH: ${{ inputs.health_path }}
        SLIPWAY_TIMEOUT_SECONDS: ${{ inputs.timeout_seconds }}
        SLIPWAY_BUILD_ARGS: ${{ inputs.build_args }}
        SLIPWAY_BUILD_SECRETS: ${{ inputs.build_secrets }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry_run }}
