name: Relay release

on: # zizmor: ignore[dangerous-triggers] No code of the run is checked out.
  workflow_run:
    workflows: [Release]
    types: [completed]

permissions: {}

jobs:
  relay-release:
    uses: OWNER/slipway/.github/workflows/relay-release.yaml@REF
    permissions:
      actions: write
      contents: read
    with:
      workflow: images.yaml
