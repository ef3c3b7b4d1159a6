#> fits: [{ sign: codegen script }]
#> suits: [{ files: [pnpm-workspace.yaml] }]
#> caveat: No package has the script codegen-drift-check.
name: Codegen drift

on:
  pull_request:
  merge_group:

permissions: {}

jobs:
  codegen-drift:
    uses: OWNER/slipway/.github/workflows/codegen-drift.yaml@REF
    permissions:
      contents: read
