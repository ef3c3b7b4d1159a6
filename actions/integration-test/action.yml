# Made from scripts/integration-test.ts by `npm run generate`.
name: Slipway integration-test
description: Run one of a service's test suites against an image.
inputs:
  image:
    description: The image under test.
    required: true
  suite:
    description: Runs tests/<suite>/run.sh.
    required: true
  test_context:
    description: The folder that holds tests/.
    default: .
  reference_image:
    description: An image to compare with.
  artifacts_dir:
    description: Where the suite leaves its files. By default a new temporary folder.
  timeout_minutes:
    description: When to stop the suite and all that it started.
    default: "20"
  pull:
    description: When to pull the images. One of missing, always, never.
    default: missing
  digest_dir:
    description: A folder whose one file has the image's digest, where --image is only its name.
  archive:
    description: Load the image from this file instead.
  kind_config:
    description: A kind configuration, for suites that ask for a cluster.
  k8s_version:
    description: Its Kubernetes, such as 1.33.x. By default kind's.
  kind_worker_count:
    description: How many workers it has besides the control plane.
    default: "0"
  kind_feature_gates:
    description: Its feature gates, separated by commas.
  sign_out:
    description: Registries to sign Docker out of once the images are pulled, so that the suite cannot push. One a line.
  working_directory:
    description: The folder to run in.
    default: .
outputs:
  exit_code:
    description: The suite's exit code.
    value: ${{ steps.slipway.outputs.exit_code }}
  artifacts_dir:
    description: Where it left its files.
    value: ${{ steps.slipway.outputs.artifacts_dir }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working_directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" integration-test
      env:
        SLIPWAY_IMAGE: ${{ inputs.image }}
        SLIPWAY_SUITE: ${{ inputs.suite }}
        SLIPWAY_TEST_CONTEXT: ${{ inputs.test_context }}
        SLIPWAY_REFERENCE_IMAGE: ${{ inputs.reference_image }}
        SLIPWAY_ARTIFACTS_DIR: ${{ inputs.artifacts_dir }}
        SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout_minutes }}
        SLIPWAY_PULL: ${{ inputs.pull }}
        SLIPWAY_DIGEST_DIR: ${{ inputs.digest_dir }}
        SLIPWAY_ARCHIVE: ${{ inputs.archive }}
        SLIPWAY_KIND_CONFIG: ${{ inputs.kind_config }}
        SLIPWAY_K8S_VERSION: ${{ inputs.k8s_version }}
        SLIPWAY_KIND_WORKER_COUNT: ${{ inputs.kind_worker_count }}
        SLIPWAY_KIND_FEATURE_GATES: ${{ inputs.kind_feature_gates }}
        SLIPWAY_SIGN_OUT: ${{ inputs.sign_out }}
