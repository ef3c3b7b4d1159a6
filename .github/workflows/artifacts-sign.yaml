# Made from tools/workflows/artifacts-sign.ts by `npm run generate`.
# Signs the files of one workflow artifact, into another. It never checks the repository out.
name: Sign artifacts

on:
  workflow_call:
    inputs:
      gh-unsigned-artifacts:
        description: The workflow artifact to sign.
        type: string
        default: build-artifacts
      gh-artifact-name:
        description: The one to make.
        type: string
        default: signed-artifacts
      gh-retention-days:
        description: How long workflow artifacts are kept.
        type: number
        default: 7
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
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      gh-artifact-name:
        description: The artifact that was made.
        value: ${{ jobs.sign.outputs.gh-artifact-name }}

permissions: {}

jobs:
  sign:
    name: Sign
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 60
    permissions:
      contents: read
    outputs:
      gh-artifact-name: ${{ inputs.gh-artifact-name }}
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
          name: ${{ inputs.gh-unsigned-artifacts }}
          path: legs/default
      - id: collect
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" artifacts collect --source legs --target unsigned/files --legs-file unsigned/legs.json --nuget-target unsigned/nuget
      - if: steps.collect.outputs.has-nuget == 'true'
        run: mkdir signed-nuget
      - if: steps.collect.outputs.has-nuget == 'true'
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
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: ${{ inputs.gh-artifact-name }}
          path: signed/files
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: ${{ inputs.gh-retention-days }}
