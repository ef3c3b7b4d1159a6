#> fits: [{ sign: images }]
#> needs: ['Require the check "images / Images".']
name: Images

on:
  pull_request:
  merge_group:
  push:
    branches: [main]
    tags: ["v*.*.*", "**/v*.*.*"]

permissions: {}

concurrency:
  group: images-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  images:
    uses: OWNER/slipway/.github/workflows/images.yaml@REF
    permissions: { actions: read, attestations: write, contents: read, id-token: write, packages: write }
    with:
      reuse: true
