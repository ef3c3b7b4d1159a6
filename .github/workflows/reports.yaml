# Made from tools/workflows/reports.ts by `npm run generate`.
# Builds a site and publishes it on GitHub Pages: a preview for each pull request, removed when that closes, and the
# main site from the default branch. On a schedule it clears previews that were missed.
name: Reports

on:
  workflow_call:
    inputs:
      build-command:
        description: Builds the site. It sees SITE_URL and BASE_PATH, which say where the result will be served.
        type: string
        required: true
      source:
        description: The folder that holds the built files.
        type: string
        required: true
      exclude:
        description: Globs of files to leave out, from the folder's root. One a line.
        type: string
      branch:
        description: The branch that Pages serves.
        type: string
        default: gh-pages
      destination:
        description: The main site's folder in the branch, such as v2, for versioned docs. By default the root.
        type: string
      keep:
        description: Globs of the main site's files that stay, though the source lacks them. One a line.
        type: string
      allow-no-index:
        description: Deploy even when that deletes the main site's index.html.
        type: boolean
        default: false
      allow-rollback:
        description: Go on even when a newer commit's run has been here first.
        type: boolean
        default: false
      paths:
        description: Pages that matter, from the folder's root. One a line.
        type: string
        default: index.html
      url:
        description: The main site's address. By default the Pages API gives it.
        type: string
      check-links:
        description: Fail on broken internal links, before anything is published.
        type: boolean
        default: true
      external:
        description: Also fetch links to other sites.
        type: boolean
        default: false
      ignore:
        description: Addresses to pass over, with * for any text. One a line.
        type: string
      links-warn-only:
        description: Report broken links, and pass.
        type: boolean
        default: false
      links-only-new:
        description: Fail only for links that the deployed main site does not have broken already.
        type: boolean
        default: false
      squash:
        description: Let the scheduled clean-up replace the branch's history with one commit.
        type: boolean
        default: false
      cleanup-only:
        description: Build nothing, and only clear the previews of closed pull requests.
        type: boolean
        default: false
      node-version:
        description: The Node for the build. By default that of .nvmrc or .node-version, or else the runner's own.
        type: string
      python-version:
        description: Set up this Python for the build.
        type: string
      php-version:
        description: Set up this PHP for the build. By default the lowest that composer.json allows, if there is one.
        type: string
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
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
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.
    outputs:
      url:
        description: The address of the preview or the main site.
        value: ${{ jobs.deploy.outputs.url }}

permissions: {}

jobs:
  build:
    name: Build
    if: ${{ !inputs.cleanup-only && ((github.event_name == 'pull_request' && github.event.action != 'closed') || ((github.event_name == 'push' || github.event_name == 'workflow_dispatch') && github.ref == format('refs/heads/{0}', github.event.repository.default_branch))) }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 60
    permissions:
      contents: read
      pages: read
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
      - id: address
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview address
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_DESTINATION: ${{ inputs.destination }}
          SLIPWAY_URL: ${{ inputs.url }}
          SLIPWAY_PR: ${{ github.event.pull_request.number }}
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - if: inputs.node-version != '' || hashFiles('.nvmrc', '.node-version') != ''
        uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: ${{ inputs.node-version }}
          package-manager-cache: false
          node-version-file: ${{ !inputs.node-version && (hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || '') || '' }}
      - if: inputs.python-version != ''
        uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ inputs.python-version }}
      - id: php
        if: inputs.php-version == '' && hashFiles('composer.json') != ''
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" toolchain --language php
      - if: inputs.php-version != '' || steps.php.outcome == 'success'
        uses: shivammathur/setup-php@f3e473d116dcccaddc5834248c87452386958240 # 2.37.2
        with:
          php-version: ${{ inputs.php-version || fromJSON(steps.php.outputs.versions)[0] }}
      - name: Build
        run: bash -eo pipefail -c "$BUILD_COMMAND"
        env:
          BUILD_COMMAND: ${{ inputs.build-command }}
          SITE_URL: ${{ steps.address.outputs.url }}
          BASE_PATH: ${{ steps.address.outputs.base-path }}
      - if: inputs.check-links
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview check-links
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_SOURCE: ${{ inputs.source }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
          SLIPWAY_DESTINATION: ${{ inputs.destination }}
          SLIPWAY_URL: ${{ steps.address.outputs.site-url }}
          SLIPWAY_EXTERNAL: ${{ inputs.external }}
          SLIPWAY_IGNORE: ${{ inputs.ignore }}
          SLIPWAY_WARN_ONLY: ${{ inputs.links-warn-only }}
          SLIPWAY_ONLY_NEW: ${{ inputs.links-only-new }}
          SLIPWAY_PR: ${{ github.event.pull_request.number }}
      - if: ${{ !inputs.check-links }}
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview check-source
        env:
          SLIPWAY_SOURCE: ${{ inputs.source }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-site
          path: ${{ inputs.source }}
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3

  deploy:
    name: Deploy
    needs: build
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
      pages: write
      pull-requests: write
    outputs:
      url: ${{ steps.verify.outputs.url }}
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
          name: slipway-site
          path: site
      - id: deploy
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview deploy --source site
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
          SLIPWAY_DESTINATION: ${{ inputs.destination }}
          SLIPWAY_KEEP: ${{ inputs.keep }}
          SLIPWAY_ALLOW_NO_INDEX: ${{ inputs.allow-no-index }}
          SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
          SLIPWAY_SQUASH: ${{ inputs.squash }}
          SLIPWAY_PR: ${{ github.event.pull_request.number }}
      - id: verify
        if: steps.deploy.outputs.status != 'skipped'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview verify
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
          SLIPWAY_DESTINATION: ${{ inputs.destination }}
          SLIPWAY_PATHS: ${{ inputs.paths }}
          SLIPWAY_URL: ${{ inputs.url }}
          SLIPWAY_PR: ${{ github.event.pull_request.number }}
          SLIPWAY_COMMIT: ${{ steps.deploy.outputs.commit }}
      - if: steps.deploy.outputs.status != 'skipped' && github.event_name == 'pull_request'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview comment
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
          SLIPWAY_DESTINATION: ${{ inputs.destination }}
          SLIPWAY_PATHS: ${{ inputs.paths }}
          SLIPWAY_URL: ${{ inputs.url }}

  clean:
    name: Clean up
    if: github.event.action == 'closed' || github.event_name == 'schedule' || github.event_name == 'workflow_dispatch' || inputs.cleanup-only
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
      pages: write
      pull-requests: write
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
      - if: github.event.action == 'closed'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview remove
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
      - if: github.event.action != 'closed'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview prune
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_BRANCH: ${{ inputs.branch }}
          SLIPWAY_SQUASH: ${{ inputs.squash }}
