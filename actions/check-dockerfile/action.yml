# Made from scripts/check-dockerfile.ts by `npm run generate`.
name: Slipway check-dockerfile
description: Tell whether the workspace package that a tag releases has a Dockerfile.
inputs:
  tag:
    description: The tag <package>@<version>. By default the pushed one.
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
  has_dockerfile:
    description: Whether the package's folder has a Dockerfile.
    value: ${{ steps.slipway.outputs.has_dockerfile }}
  service:
    description: The package's name.
    value: ${{ steps.slipway.outputs.service }}
  package_dir:
    description: Its folder, from the repository's root.
    value: ${{ steps.slipway.outputs.package_dir }}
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
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" check-dockerfile
      env:
        SLIPWAY_TAG: ${{ inputs.tag }}
