# Made from tools/workflows/wiki-preview.ts by `npm run generate`.
# Builds a pull request's wiki pages and pushes them to the wiki's branch pr-N.
name: Wiki preview

on:
  workflow_call:
    inputs:
      build-command:
        description: Generates the pages. Leave it out when they are committed.
        type: string
      source:
        description: The folder that holds the built files.
        type: string
        required: true
      exclude:
        description: Globs of files to leave out, from the folder's root. One a line.
        type: string
      keep:
        description: Globs of the wiki's pages that the folder neither replaces nor removes. One a line.
        type: string
      keep-others:
        description: Remove no page that the folder lacks, such as one written by hand.
        type: boolean
        default: false
      rewrite-links:
        description: Turn relative links to .md files into wiki links.
        type: boolean
        default: false
      submodule-path:
        description: Where the wiki is a submodule, if it is one.
        type: string
        default: .github/wiki
      on-push:
        description: Without a pull request, update the wiki itself from the default branch.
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
      app-client-id:
        description: A GitHub App to act as. Unlike the workflow token's, its pushes and pull requests start workflows.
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
      app-private-key:
        description: That App's private key.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  build:
    name: Build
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" pages-preview check-source
        env:
          SLIPWAY_SOURCE: ${{ inputs.source }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
      - uses: actions/upload-artifact@bbbca2ddaa5d8feaa63e36b76fdaad77386f024f # v7.0.0
        with:
          name: slipway-wiki
          path: ${{ inputs.source }}
          if-no-files-found: error
          include-hidden-files: true
          overwrite: true
          retention-days: 3

  preview:
    name: Preview
    needs: build
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 15
    permissions:
      contents: write
      pull-requests: read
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
          name: slipway-wiki
          path: pages
      - id: app
        if: github.event.pull_request.head.repo.full_name == github.repository && inputs.app-client-id != '' && (env.HAS_KEY == 'true' || github.actor != 'dependabot[bot]')
        uses: actions/create-github-app-token@1b10c78c7865c340bc4f6099eb2f838309f1e8c3 # v3.1.1
        with:
          client-id: ${{ inputs.app-client-id }}
          private-key: ${{ secrets.app-private-key }}
          permission-contents: write
          permission-pull-requests: read
        env:
          HAS_KEY: ${{ secrets.app-private-key != '' }}
      - if: ${{ !(inputs.on-push && !github.event.pull_request) }}
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" wiki-branch preview --source pages
        env:
          GITHUB_TOKEN: ${{ steps.app.outputs.token || github.token }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
          SLIPWAY_KEEP: ${{ inputs.keep }}
          SLIPWAY_KEEP_OTHERS: ${{ inputs.keep-others }}
          SLIPWAY_REWRITE_LINKS: ${{ inputs.rewrite-links }}
          SLIPWAY_SUBMODULE_PATH: ${{ inputs.submodule-path }}
      - id: standing
        if: inputs.on-push && !github.event.pull_request && github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" overtaken
        env:
          GITHUB_TOKEN: ${{ github.token }}
      - if: inputs.on-push && !github.event.pull_request && github.ref == format('refs/heads/{0}', github.event.repository.default_branch) && steps.standing.outputs.overtaken != 'true'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" wiki-branch update --source pages
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
          SLIPWAY_KEEP: ${{ inputs.keep }}
          SLIPWAY_KEEP_OTHERS: ${{ inputs.keep-others }}
          SLIPWAY_REWRITE_LINKS: ${{ inputs.rewrite-links }}
