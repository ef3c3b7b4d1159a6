name: Sign artifacts

on:
  push:
    tags: ["v*"]

permissions: {}

jobs:
  build:
    uses: OWNER/slipway/.github/workflows/artifacts-build.yaml@REF
    permissions: { contents: read }
    with:
      build-script: make dist
      gh-artifact-directory: dist
  sign:
    needs: build
    uses: OWNER/slipway/.github/workflows/artifacts-sign.yaml@REF
    permissions: { contents: read }
    secrets:
      gpg-private-key: ${{ secrets.GPG_PRIVATE_KEY }}
      gpg-passphrase: ${{ secrets.GPG_PASSPHRASE }}
