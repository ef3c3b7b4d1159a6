name: Deploy artifacts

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
  deploy:
    needs: sign
    uses: OWNER/slipway/.github/workflows/artifacts-deploy.yaml@REF
    permissions: { contents: read, id-token: write }
    with:
      version: ${{ github.ref_name }}
      jf-url: ${{ vars.JF_URL }}
      jf-project: ${{ vars.JF_PROJECT }}
      oidc-provider-name: ${{ vars.JF_OIDC_PROVIDER }}
