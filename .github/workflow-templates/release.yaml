#> releases: 3
#> fits:
#>   - { branch: development, sign: checks, without: own releases, beside: images, with: { docker-build-enabled: false } }
#>   - { branch: development, sign: checks, without: own releases }
#> suits: [{ branch: development }]
#> caveat: It needs checks that pass. Keep one way to release.
#> needs: ["To publish a package, set the secret NPM_TOKEN or PYPI_TOKEN. Otherwise pass publish-enabled: false."]
name: Release

on:
  push:
    branches: [development, "release-*"]
  workflow_dispatch:
    inputs:
      promote:
        description: Make this release branch stable.
        type: boolean
        default: false

permissions: {}

concurrency:
  group: release-${{ github.ref }}

jobs:
  release:
    uses: OWNER/slipway/.github/workflows/release.yaml@REF
    permissions:
      attestations: write
      contents: write
      id-token: write
      packages: write
    with:
      promote: ${{ inputs.promote == true }}
    secrets:
      npm-token: ${{ secrets.NPM_TOKEN }}
      pypi-token: ${{ secrets.PYPI_TOKEN }}

  # PyPI trusts no reusable workflow. For trusted publishing, pass `python-artifact: dist` above and add this job:
  # pypi:
  #   needs: release
  #   runs-on: ubuntu-latest
  #   environment: pypi
  #   permissions:
  #     id-token: write
  #   steps:
  #     - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
  #       with: { name: dist, path: dist }
  #     - run: pipx run twine upload dist/*
