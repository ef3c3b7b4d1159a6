name: Build artifacts

on:
  push:
    tags: ["v*"]

permissions: {}

jobs:
  build:
    uses: OWNER/slipway/.github/workflows/artifacts-build.yaml@REF
    permissions: { contents: read }
    with:
      build-script: make dist
      gh-artifact-directory: dist
