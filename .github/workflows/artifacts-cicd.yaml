# Made from tools/workflows/artifacts-cicd.ts by `npm run generate`.
# Builds artifacts on a matrix, signs them and deploys them to Artifactory. Only the build job runs the
# repository's code, and it has neither the signing key nor an identity.
name: Artifacts

on:
  workflow_call:
    inputs:
      matrix-json:
        description: A list of legs, or lists by axis. By default one leg.
        type: string
      build-script:
        description: Bash that builds. What it assigns is exported.
        type: string
        required: true
      working-directory:
        description: Where it runs.
        type: string
        default: .
      gh-artifact-directory:
        description: Where it leaves the artifacts, from there.
        type: string
        required: true
      build-env:
        description: Its variables, besides MATRIX_JSON. One a line, as NAME=value.
        type: string
      node-version:
        description: The Node for the build. By default that of .nvmrc or .node-version, or else the runner's own.
        type: string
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
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      gh-artifact-name:
        description: What this call's workflow artifacts are called.
        type: string
        default: build-artifacts
      gh-retention-days:
        description: How long workflow artifacts are kept.
        type: number
        default: 7
      dry-run:
        description: Build and collect, and only say what would be signed and deployed.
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
      gpg-private-key:
        description: The armored signing key.
      gpg-passphrase:
        description: Its passphrase.
      es-username:
        description: The SSL.com account, for NuGet packages.
      es-password:
        description: Its password.
      es-credential-id:
        description: Its certificate.
      es-totp-secret:
        description: Its one-time-password secret.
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
  resolve:
    name: Resolve
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    permissions:
      contents: read
    outputs:
      legs: ${{ steps.resolve.outputs.legs }}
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
      - id: resolve
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts resolve
        env:
          SLIPWAY_MATRIX_JSON: ${{ inputs.matrix-json }}

  build:
    name: Build ${{ matrix.leg.name }}
    needs: resolve
    strategy:
      fail-fast: false
      matrix:
        leg: ${{ fromJSON(needs.resolve.outputs.legs) }}
    runs-on: ${{ matrix.leg.runs-on || inputs.runs-on }}
    timeout-minutes: 240
    permissions:
      contents: read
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
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules || 'recursive' }}
      - if: inputs.node-version != '' || hashFiles('.nvmrc', '.node-version') != ''
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node-version }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node-version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts build
        env:
          VERSION: ${{ inputs.version }}
          SLIPWAY_BUILD_SCRIPT: ${{ inputs.build-script }}
          SLIPWAY_WORKING_DIRECTORY: ${{ inputs.working-directory }}
          SLIPWAY_GH_ARTIFACT_DIRECTORY: ${{ inputs.gh-artifact-directory }}
          SLIPWAY_BUILD_ENV: ${{ inputs.build-env }}
          SLIPWAY_LEG: ${{ toJSON(matrix.leg) }}
          SLIPWAY_TARGET: ${{ runner.temp }}/leg
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.gh-artifact-name }}-leg-${{ matrix.leg.name }}
          path: ${{ runner.temp }}/leg
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: ${{ inputs.gh-retention-days }}

  collect:
    name: Collect
    needs: build
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: read
    outputs:
      has-nuget: ${{ steps.collect.outputs.has-nuget }}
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
          pattern: ${{ inputs.gh-artifact-name }}-leg-*
          merge-multiple: true
          path: legs
      - id: collect
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts collect --source legs --target all/files --legs-file all/legs.json --nuget-target all/nuget
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.gh-artifact-name }}
          path: all
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: ${{ inputs.gh-retention-days }}

  sign:
    name: Sign
    needs: collect
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 60
    permissions:
      contents: read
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
          path: unsigned
      - if: needs.collect.outputs.has-nuget == 'true' && !inputs.dry-run
        run: mkdir signed-nuget
      - if: needs.collect.outputs.has-nuget == 'true' && !inputs.dry-run
        uses: sslcom/esigner-codesign@a272724cb13abe0abc579c6c40f7899969b6942b # v1.3.1
        with:
          command: batch_sign
          username: ${{ secrets.es-username }}
          password: ${{ secrets.es-password }}
          credential_id: ${{ secrets.es-credential-id }}
          totp_secret: ${{ secrets.es-totp-secret }}
          dir_path: ${{ github.workspace }}/unsigned/nuget
          output_path: ${{ github.workspace }}/signed-nuget
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts sign --source unsigned/files --target signed/files --signed-nuget signed-nuget
        env:
          GPG_PRIVATE_KEY: ${{ secrets.gpg-private-key }}
          GPG_PASSPHRASE: ${{ secrets.gpg-passphrase }}
          SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
      - run: mkdir -p signed && cp unsigned/legs.json signed/
      - if: ${{ !inputs.dry-run }}
        uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.gh-artifact-name }}-signed
          path: signed
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: ${{ inputs.gh-retention-days }}

  deploy:
    name: Deploy
    needs: sign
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
          name: ${{ inputs.gh-artifact-name }}${{ !inputs.dry-run && '-signed' || '' }}
          path: all
      - id: deploy
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts deploy --source all/files --legs-file all/legs.json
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
