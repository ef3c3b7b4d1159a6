# Made from scripts/toolchain.ts by `npm run generate`.
name: Slipway toolchain
description: Tell the project's language, package manager and versions.
inputs:
  working-directory:
    description: The folder to run in.
    default: .
  language:
    description: By default the repository's files decide. One of php, java, python, node, go, rust, docker, other.
  versions:
    description: The language's versions, in place of those that the project states. A JSON list, or separated by commas.
  code-checks-python-versions:
    description: The Python versions to test with. A JSON list, or separated by commas.
outputs:
  language:
    description: One of php, java, python, node, go, rust, docker, other.
    value: ${{ steps.slipway.outputs.language }}
  package-manager:
    description: The tool that runs its checks, such as pnpm, uv, maven or make.
    value: ${{ steps.slipway.outputs.package-manager }}
  versions:
    description: A list of the versions to test with.
    value: ${{ steps.slipway.outputs.versions }}
  version-source:
    description: The file that they come from, or input, or default.
    value: ${{ steps.slipway.outputs.version-source }}
  java-distribution:
    description: For Java, the JDK's vendor, as setup-java names it.
    value: ${{ steps.slipway.outputs.java-distribution }}
  has-dockerfile:
    description: Whether there is a Dockerfile at the root.
    value: ${{ steps.slipway.outputs.has-dockerfile }}
  cache-paths:
    description: Where its tools keep downloads, one a line.
    value: ${{ steps.slipway.outputs.cache-paths }}
  cache-key:
    description: Changes with its dependencies.
    value: ${{ steps.slipway.outputs.cache-key }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" toolchain
      env:
        SLIPWAY_LANGUAGE: ${{ inputs.language }}
        SLIPWAY_VERSIONS: ${{ inputs.versions }}
        SLIPWAY_CODE_CHECKS_PYTHON_VERSIONS: ${{ inputs.code-checks-python-versions }}
