#> needs: ["To comment on forks' pull requests too, use pull_request_target and, in a public repository, allow it under Settings > Actions > Policies."]
name: Review brief

on:
  # Only pull_request_target can comment on a fork's pull request. In a public repository it needs an event policy
  # that allows it, under Settings > Actions > Policies.
  pull_request:
    types: [opened, ready_for_review]
  workflow_dispatch:
    inputs:
      pull-request-number:
        description: The pull request.
        required: true

permissions: {}

jobs:
  review-brief:
    uses: OWNER/slipway/.github/workflows/review-brief.yaml@REF
    permissions:
      contents: read
      pull-requests: write
    with:
      pull-request-number: ${{ inputs.pull-request-number }}
