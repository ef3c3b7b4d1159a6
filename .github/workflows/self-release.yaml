name: Changelog

on:
  pull_request:
    types: [opened, synchronize, reopened, labeled, unlabeled, closed]
  merge_group:
  workflow_dispatch:
    inputs:
      version:
        description: The version to release. Leave it empty for the next one.

permissions: {}

jobs:
  changelog:
    uses: ./.github/workflows/changelog.yaml
    permissions:
      actions: write
      contents: write
      pull-requests: write
    with:
      version: ${{ inputs.version }}
      test-workflow: self-ci.yaml
      floating-tags: true
      # The floating tags move across changes of the workflows in nearly every release.
      app-client-id: ${{ vars.RELEASE_APP_CLIENT_ID }}
      app-workflows-permission: true
    secrets:
      app-private-key: ${{ secrets.RELEASE_APP_PRIVATE_KEY }}
