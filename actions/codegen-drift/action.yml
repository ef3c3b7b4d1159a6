# Made from scripts/codegen-drift.ts by `npm run generate`.
name: Slipway codegen-drift
description: Run each package's codegen-drift-check, and fail if that changes or adds a file.
inputs:
  working-directory:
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
  files:
    description: A list of the files that differ.
    value: ${{ steps.slipway.outputs.files }}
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
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" codegen-drift
      env: {}
