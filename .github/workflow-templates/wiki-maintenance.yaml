#> fits: [{ beside: wiki-preview }]
name: Wiki maintenance

on:
  pull_request:
    types: [closed]
  schedule:
    - cron: "43 3 * * *"
  workflow_dispatch:

permissions: {}

# The preview's group, so that publishing waits for a preview that is still being built.
concurrency:
  group: wiki-${{ github.event.pull_request.number || 'prune' }}

jobs:
  wiki:
    uses: OWNER/slipway/.github/workflows/wiki-maintenance.yaml@REF
    permissions:
      contents: write
      pull-requests: read
