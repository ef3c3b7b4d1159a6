# Made from tools/workflows/artifacts-deploy.ts by `npm run generate`.
# Deploys the files of a workflow artifact to Artifactory, with a build-info.
name: Deploy artifacts

on:
  workflow_call:
    inputs:
      gh-artifact-name:
        description: The workflow artifact to deploy.
        type: string
        default: signed-artifacts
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
      jf-build-name:
        description: The build's name. By default the repository's.
        type: string
      jf-build-id:
        description: The build's number. By default the run's id, or else the version.
        type: string
      jf-repositories:
        description: Repositories for deb, rpm, maven, nuget and generic. By default <project>-<type>-dev-local. One a line, as NAME=value.
        type: string
      deb-distribution:
        description: By default the leg's distro, or else the one in the file's name.
        type: string
      deb-component:
        description: The Debian component.
        type: string
        default: main
      jar-group-id:
        description: The group of jars that state none.
        type: string
      overwrite:
        description: Replace a file that is there with other content.
        type: boolean
        default: false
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
    outputs:
      jf-build-id:
        description: The build's number.
        value: ${{ jobs.deploy.outputs.jf-build-id }}

permissions: {}

jobs:
  deploy:
    name: Deploy
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 120
    permissions:
      contents: read
      id-token: write
    outputs:
      jf-build-id: ${{ steps.deploy.outputs.jf-build-id }}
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
      - uses: actions/download-artifact@3e5f45b2cfb9172054b4087a40e8e0b5a5461e7c # v8.0.1
        with:
          name: ${{ inputs.gh-artifact-name }}
          path: files
      - id: deploy
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts deploy --source files
        env:
          SLIPWAY_VERSION: ${{ inputs.version }}
          SLIPWAY_JF_URL: ${{ inputs.jf-url }}
          SLIPWAY_JF_PROJECT: ${{ inputs.jf-project }}
          SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc-provider-name }}
          SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc-audience }}
          SLIPWAY_JF_BUILD_NAME: ${{ inputs.jf-build-name || github.event.repository.name }}
          SLIPWAY_JF_BUILD_ID: ${{ inputs.jf-build-id }}
          SLIPWAY_JF_REPOSITORIES: ${{ inputs.jf-repositories }}
          SLIPWAY_DEB_DISTRIBUTION: ${{ inputs.deb-distribution }}
          SLIPWAY_DEB_COMPONENT: ${{ inputs.deb-component }}
          SLIPWAY_JAR_GROUP_ID: ${{ inputs.jar-group-id }}
          SLIPWAY_OVERWRITE: ${{ inputs.overwrite }}
          SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
          SLIPWAY_JF_TOKEN: ${{ secrets.jf-token }}
