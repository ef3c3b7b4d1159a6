# Made from scripts/artifacts.ts by `npm run generate`.
name: Slipway artifacts
description: Build, collect, sign and deploy artifacts, and bundle them for a release.
inputs:
  command:
    description: One of resolve, build, collect, sign, deploy, record-image, bundle.
    required: true
  matrix-json:
    description: "For resolve: A list of legs, or lists by axis. By default one leg."
  build-script:
    description: "For build: Bash that builds. What it assigns is exported."
  build-env:
    description: "For build: Its variables, besides MATRIX_JSON. One a line."
  leg:
    description: "For build: One of resolve's legs."
    default: '{"name":"default"}'
  working-directory:
    description: The folder to run in.
    default: .
  gh-artifact-directory:
    description: "For build: Where it leaves the artifacts, from there."
  target:
    description: "For build: Gets the leg's sub-folder. For collect: Gets the files. For sign: Gets the signed files, their .asc files and SHA256SUMS."
  source:
    description: "For collect: Holds a sub-folder for each leg. For sign: The unsigned files. For deploy: The files."
  legs-file:
    description: "For collect: Record here which leg made which file. For deploy: What collect recorded."
  nuget-target:
    description: "For collect: Also gets the NuGet packages, for eSigner."
  dry-run:
    description: "For collect, sign, deploy, record-image, bundle: Say what would be done, and change nothing."
    default: "false"
  signed-nuget:
    description: "For sign: The NuGet packages as eSigner signed them."
  version:
    description: "For deploy, bundle: The version."
  jf-url:
    description: "For deploy, bundle: The JFrog platform's address. For record-image: The JFrog platform's address. By default the image's host."
  jf-project:
    description: "For deploy, record-image, bundle: The JFrog project's key."
  oidc-provider-name:
    description: "For deploy, record-image, bundle: Sign in through this OIDC provider."
  oidc-audience:
    description: "For deploy, record-image, bundle: The identity token's audience."
  jf-token:
    description: "For deploy, record-image, bundle: An access token, in place of OIDC. Pass it by its variable."
  jf-build-name:
    description: "For deploy, record-image: The build's name."
  jf-build-id:
    description: "For deploy: The build's number. By default the run's id, or else the version. For record-image: The build's number. By default the run's id, or else the tag."
  jf-repositories:
    description: "For deploy: Repositories for deb, rpm, maven, nuget and generic. By default <project>-<type>-dev-local. One a line."
  deb-distribution:
    description: "For deploy: By default the leg's distro, or else the one in the file's name."
  deb-component:
    description: "For deploy: The Debian component."
    default: main
  jar-group-id:
    description: "For deploy: The group of jars that state none."
  overwrite:
    description: "For deploy: Replace a file that is there with other content."
    default: "false"
  parallel:
    description: "For deploy: How many uploads run at once."
    default: "4"
  image:
    description: "For record-image: The image, as host/repository/name."
  tag:
    description: "For record-image: Its tag."
  jf-bundle-name:
    description: "For bundle: The bundle's name."
  jf-build-names:
    description: "For bundle: Builds, as name:number. One a line."
  jf-images:
    description: "For bundle: Images in Artifactory, as repository/name:tag. One a line."
  jf-signing-key:
    description: "For bundle: The name of the key pair in JFrog that signs it."
outputs:
  legs:
    description: "For resolve: A list of the legs, each with its name."
    value: ${{ steps.slipway.outputs.legs }}
  files:
    description: "For build, collect, sign: A list of the files in the target."
    value: ${{ steps.slipway.outputs.files }}
  has-nuget:
    description: "For collect: Whether there is a NuGet package."
    value: ${{ steps.slipway.outputs.has-nuget }}
  fingerprint:
    description: "For sign: The key's fingerprint."
    value: ${{ steps.slipway.outputs.fingerprint }}
  uploaded:
    description: "For deploy: A list of the paths that were uploaded."
    value: ${{ steps.slipway.outputs.uploaded }}
  skipped:
    description: "For deploy: A list of those that were there already."
    value: ${{ steps.slipway.outputs.skipped }}
  jf-build-id:
    description: "For deploy, record-image: The build's number."
    value: ${{ steps.slipway.outputs.jf-build-id }}
  created:
    description: "For bundle: Whether this run made it."
    value: ${{ steps.slipway.outputs.created }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" artifacts
      env:
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_MATRIX_JSON: ${{ inputs.matrix-json }}
        SLIPWAY_BUILD_SCRIPT: ${{ inputs.build-script }}
        SLIPWAY_BUILD_ENV: ${{ inputs.build-env }}
        SLIPWAY_LEG: ${{ inputs.leg }}
        SLIPWAY_GH_ARTIFACT_DIRECTORY: ${{ inputs.gh-artifact-directory }}
        SLIPWAY_TARGET: ${{ inputs.target }}
        SLIPWAY_SOURCE: ${{ inputs.source }}
        SLIPWAY_LEGS_FILE: ${{ inputs.legs-file }}
        SLIPWAY_NUGET_TARGET: ${{ inputs.nuget-target }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_SIGNED_NUGET: ${{ inputs.signed-nuget }}
        SLIPWAY_VERSION: ${{ inputs.version }}
        SLIPWAY_JF_URL: ${{ inputs.jf-url }}
        SLIPWAY_JF_PROJECT: ${{ inputs.jf-project }}
        SLIPWAY_OIDC_PROVIDER_NAME: ${{ inputs.oidc-provider-name }}
        SLIPWAY_OIDC_AUDIENCE: ${{ inputs.oidc-audience }}
        SLIPWAY_JF_TOKEN: ${{ inputs.jf-token }}
        SLIPWAY_JF_BUILD_NAME: ${{ inputs.jf-build-name }}
        SLIPWAY_JF_BUILD_ID: ${{ inputs.jf-build-id }}
        SLIPWAY_JF_REPOSITORIES: ${{ inputs.jf-repositories }}
        SLIPWAY_DEB_DISTRIBUTION: ${{ inputs.deb-distribution }}
        SLIPWAY_DEB_COMPONENT: ${{ inputs.deb-component }}
        SLIPWAY_JAR_GROUP_ID: ${{ inputs.jar-group-id }}
        SLIPWAY_OVERWRITE: ${{ inputs.overwrite }}
        SLIPWAY_PARALLEL: ${{ inputs.parallel }}
        SLIPWAY_IMAGE: ${{ inputs.image }}
        SLIPWAY_TAG: ${{ inputs.tag }}
        SLIPWAY_JF_BUNDLE_NAME: ${{ inputs.jf-bundle-name }}
        SLIPWAY_JF_BUILD_NAMES: ${{ inputs.jf-build-names }}
        SLIPWAY_JF_IMAGES: ${{ inputs.jf-images }}
        SLIPWAY_JF_SIGNING_KEY: ${{ inputs.jf-signing-key }}
