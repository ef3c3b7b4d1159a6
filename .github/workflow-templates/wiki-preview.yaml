#> fits: [{ files: ["docs/{Home,_Sidebar}.md"] }, { files: ["docs/**/*.md"], sign: wiki submodule }]
#> suits: [{ files: ["docs/**/*.md"], unless: [mkdocs.yml, docs/conf.py, docs/index.html] }]
#> caveat: Nothing shows that docs/ is meant for the wiki. Add wiki-maintenance with it.
#> needs: ["Save a first page in the wiki, and list in `keep` any pages that docs/ must not replace."]
name: Wiki preview

on:
  pull_request:

permissions: {}

concurrency:
  group: wiki-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  wiki:
    uses: OWNER/slipway/.github/workflows/wiki-preview.yaml@REF
    permissions:
      contents: write
      pull-requests: read
    with:
      source: docs
      rewrite-links: true
      keep: |
        Home.md
        _*.md
