# Made from tools/workflows/release-bundle.ts by `npm run generate`.
# Makes a JFrog release bundle of builds and images.
name: Release bundle

on:
  workflow_call:
    inputs:
      jf-bundle-name:
        description: The bundle's name.
        type: string
        required: true
      version:
        description: The version.
        type: string
        required: true
      jf-url:
        description: The JFrog platform's address.
        type: string
        required: true
      jf-project:
        description: The JFrog project's key.
        type: string
        required: true
      oidc-provider-name:
        description: Sign in through this OIDC provider.
        type: string
      oidc-audience:
        description: The identity token's audience.
        type: string
      jf-build-names:
        description: Builds, as name:number. One a line.
        type: string
      jf-images:
        description: Images in Artifactory, as repository/name:tag. One a line.
        type: string
      jf-signing-key:
        description: The name of the key pair in JFrog that signs it.
        type: string
      dry-run:
        description: Say what would be done, and change nothing.
        type: boolean
        default: false
      runs-on:
        description: The runner's label.
        type: string
        default: ubuntu-latest
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      jf-token:
        description: A JFrog access token, in place of OIDC.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  bundle:
    name: Bundle
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 40
    permissions:
      contents: read
      id-token: write
    steps:
      - if: ${{ !(inputs.gh-workflows-repository || job.workflow_repository) || !(inputs.gh-workflows-ref || job.workflow_sha) }}
        run: echo "::error::This server does not say where Slipway is. Pass gh-workflows-repository and gh-workflows-ref." && exit 1
      - name: Fetch Slipway
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ inputs.gh-workflows-repository || job.workflow_repository }}
          ref: ${{ inputs.gh-workflows-ref || job.workflow_sha }}
          token: ${{ secrets.gh-workflows-token || github.token }}
          sparse-checkout: scripts
          path: .slipway
          persist-credentials: false
      - run: mv .slipway "$RUNNER_TEMP/slipway"
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts bundle
        env:
          SLIPWAY_JF_BUNDLE_NAME: ${{ inputs.jf-bundle-name }}
          SLIPWAY_VERSION: ${{ inputs.version }}
          SLIPWAY_JF_URL: ${{ inputs.jf-url }}
          SLIPWAY_JF_PROJECT: ${{ inputs.jf-project }}
          SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc-provider-name }}
          SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc-audience }}
          SLIPWAY_JF_BUILD_NAMES: ${{ inputs.jf-build-names }}
          SLIPWAY_JF_IMAGES: ${{ inputs.jf-images }}
          SLIPWAY_JF_SIGNING_KEY: ${{ inputs.jf-signing-key }}
          SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
          SLIPWAY_JF_TOKEN: ${{ secrets.jf-token }}
