#> fits: [{ beside: changelog }]
#> needs: ["To resolve a pull request that conflicts as it is opened, without waiting for a push, use pull_request_target and, in a public repository, allow it under Settings > Actions > Policies."]
name: Resolve conflicts

on:
  # GitHub starts no pull_request workflow while a pull request conflicts, so this follows the pushes to both sides.
  # Only pull_request_target can see one that conflicts as it is opened. In a public repository it needs an event policy
  # that allows it, under Settings > Actions > Policies.
  push:
    branches: ["**"]
  workflow_dispatch:

permissions: {}

concurrency:
  group: resolve-conflicts-${{ github.ref }}

jobs:
  resolve:
    uses: OWNER/slipway/.github/workflows/resolve-conflicts.yaml@REF
    permissions:
      contents: write
      pull-requests: read
