#> suits: [{ files: [.changeset/config.json, "**/Dockerfile"] }]
#> caveat: Each service has to answer a health check.
name: Docker release

on:
  push:
    tags: ["**@*.*.*"]
  workflow_dispatch:
    inputs:
      tag:
        description: The tag to release, such as api@1.2.3.
        required: true

permissions: {}

jobs:
  release:
    uses: OWNER/slipway/.github/workflows/docker-release.yaml@REF
    permissions: { attestations: write, contents: read, id-token: write, packages: write }
    with:
      tag: ${{ inputs.tag }}
