#> files: { .github/dependabot.yml: files/dependabot.yml }
#> needs:
#>   - Turn on Settings > General > "Allow auto-merge", and require your checks.
#>   - Turn on Settings > Actions > General > "Allow GitHub Actions to create and approve pull requests".
name: Dependabot

# Dependabot's runs get a read-only token unless, as here, the job asks for more.
on:
  pull_request:
    types: [opened, reopened, synchronize]

permissions: {}

jobs:
  dependabot:
    uses: OWNER/slipway/.github/workflows/dependabot.yaml@REF
    permissions:
      contents: write
      pull-requests: write
