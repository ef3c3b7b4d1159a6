#> needs:
#>   - Set the variable PROJECT and the secret PROJECT_TOKEN.
#>   - To follow forks' open pull requests too, use pull_request_target and, in a public repository, allow it under Settings > Actions > Policies.
name: Project board

on:
  issues:
    types: [opened, reopened]
  # Only pull_request_target can follow a fork's pull request before its merge. In a public repository it needs an event policy
  # that allows it, under Settings > Actions > Policies.
  pull_request:
    types: [opened, edited, reopened, ready_for_review, converted_to_draft, synchronize, closed]
  pull_request_review:
    types: [submitted, dismissed]
  push:
    branches: [main]
  release:
    types: [released]

permissions: {}

concurrency:
  group: board-${{ github.event.pull_request.number || github.event.issue.number || github.run_id }}

jobs:
  project-board:
    uses: OWNER/slipway/.github/workflows/project-board.yaml@REF
    permissions:
      contents: read
    secrets:
      project-token: ${{ secrets.PROJECT_TOKEN }}
