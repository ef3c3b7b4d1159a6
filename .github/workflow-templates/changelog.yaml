#> releases: 4
#> fits: [{ files: ["{CHANGELOG,ChangeLog,Changelog,changelog}.md"], sign: hand-kept changelog, without: own releases, unless: [.changeset/config.json] }]
#> suits: [{ files: ["{CHANGELOG,ChangeLog,Changelog,changelog}.md"] }]
#> caveat: For a changelog that is kept by hand. Keep one way to release.
#> needs:
#>   - Every pull request needs an entry, this one too. Run `slipway changelog add --type added --text "CI with Slipway"`.
#>   - Require the check "changelog / Changelog Validation".
#>   - Turn on Settings > Actions > General > "Allow GitHub Actions to create and approve pull requests".
#>   - If a project board is to follow releases, set the variable PROJECT and the secret PROJECT_TOKEN.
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
    uses: OWNER/slipway/.github/workflows/changelog.yaml@REF
    permissions:
      actions: write
      contents: write
      pull-requests: write
    with:
      version: ${{ inputs.version }}
    secrets:
      project-token: ${{ secrets.PROJECT_TOKEN }}
