#> fits:
#>   - { files: [mkdocs.yml], sign: mkdocs, without: own site }
#>   - { files: [docs/conf.py], sign: sphinx, without: own site }
#>   - { files: [docs/index.html], without: own site, with: { build-command: "true", source: docs } }
#> suits: [{ files: ["{mkdocs.yml,docs/conf.py,docs/index.html}"] }]
#> caveat: The site is published another way, or its build needs more than the repository shows.
#> needs: ['After the first run, under Settings > Pages, choose "Deploy from a branch" and gh-pages.']
name: Reports

on:
  push:
    branches: [main]
  pull_request:
    types: [opened, synchronize, reopened, closed]
  schedule:
    - cron: "41 3 * * *"
  workflow_dispatch:

permissions: {}

# The clean-up has a group of its own, so that it never takes the place of a waiting deploy.
concurrency:
  group: reports-${{ github.event.pull_request.number || (github.event_name == 'schedule' && 'schedule') || github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  reports:
    uses: OWNER/slipway/.github/workflows/reports.yaml@REF
    permissions:
      contents: write
      pages: write
      pull-requests: write
    with:
      build-command: make site
      source: site
