#> fits: [{ files: [".github/labels.yaml"] }]
#> needs: ["To label forks' pull requests too, use pull_request_target and, in a public repository, allow it under Settings > Actions > Policies."]
name: Labels

on:
  # Only pull_request_target can label a fork's pull request. In a public repository it needs an event policy
  # that allows it, under Settings > Actions > Policies.
  pull_request:
    types: [opened, edited, reopened, synchronize]
  push:
    branches: [main]
    paths: [.github/labels.yaml]

permissions: {}

jobs:
  labels:
    uses: OWNER/slipway/.github/workflows/labels.yaml@REF
    permissions:
      contents: read
      issues: write
      pull-requests: write
