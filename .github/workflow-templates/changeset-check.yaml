#> fits: [{ files: [.changeset/config.json] }]
#> needs: ["If this pull request is asked for a changeset, run `npx changeset --empty`."]
name: Changeset check

on:
  pull_request:
  merge_group:

permissions: {}

jobs:
  changeset:
    uses: OWNER/slipway/.github/workflows/changeset-check.yaml@REF
    permissions:
      contents: read
      pull-requests: write
