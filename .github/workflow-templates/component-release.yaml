#> releases: 2
#> fits: [{ files: ["{,.github/}release-please-config.json", "{,.github/}{,.}release-please-manifest.json"], without: own releases }]
#> suits: [{ files: ["{,.github/}release-please-config.json", "{,.github/}{,.}release-please-manifest.json"] }]
#> caveat: Keep one way to release.
#> needs:
#>   - Turn on Settings > Actions > General > "Allow GitHub Actions to create and approve pull requests".
name: Component release

on:
  push:
    branches: [main]

permissions: {}

concurrency:
  group: component-release-${{ github.ref }}

jobs:
  release:
    uses: OWNER/slipway/.github/workflows/component-release.yaml@REF
    permissions:
      contents: write
      pull-requests: write
