#> fits: [{ sign: checks }]
#> suits: [{ files: ["{package.json,pyproject.toml,setup.py,requirements.txt,go.mod,Cargo.toml,pom.xml}"] }]
#> caveat: It found no tests or build to run.
#> needs: ['Require the check "ci / CI".']
name: CI

on:
  # A pull request can only read the caches of its own and of its base branch.
  push:
    branches: [main]
  pull_request:
  merge_group:
  workflow_dispatch:

permissions: {}

concurrency:
  group: ${{ github.workflow }}-${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  ci:
    uses: OWNER/slipway/.github/workflows/ci.yaml@REF
    permissions:
      contents: read
