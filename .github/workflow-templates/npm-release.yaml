#> releases: 1
#> fits: [{ files: [.changeset/config.json], without: own releases }]
#> suits: [{ files: [.changeset/config.json] }]
#> caveat: Keep one way to release.
#> needs: [Install a GitHub App that may write contents and pull requests.]
name: npm release

on:
  push:
    branches: [main]
  workflow_dispatch:
    inputs:
      snapshot_tag:
        description: Publish a snapshot of this branch under this dist-tag, such as canary.
        required: true

permissions: {}

concurrency:
  group: npm-release-${{ github.ref }}-${{ inputs.snapshot_tag }}

jobs:
  release:
    uses: OWNER/slipway/.github/workflows/npm-release.yaml@REF
    permissions:
      contents: write
      id-token: write
      pull-requests: write
    with:
      snapshot_tag: ${{ inputs.snapshot_tag }}
      app-client-id: ${{ vars.RELEASE_APP_CLIENT_ID }}
    secrets:
      app-private-key: ${{ secrets.RELEASE_APP_PRIVATE_KEY }}
      npm-token: ${{ secrets.NPM_TOKEN }}
