#> fits: [{ beside: release }, { beside: component-release }]
#> needs: ['Give this pull request a title such as "ci: adopt Slipway".']
name: Pull request title

on:
  pull_request:
    types: [opened, edited, reopened, synchronize]
  merge_group:

permissions: {}

jobs:
  pr-title:
    uses: OWNER/slipway/.github/workflows/pr-title.yaml@REF
    permissions:
      contents: read
      pull-requests: read
