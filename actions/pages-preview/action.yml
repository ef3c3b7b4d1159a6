# Made from scripts/pages-preview.ts by `npm run generate`.
name: Slipway pages-preview
description: Publish a site, and a preview of it for each pull request, on GitHub Pages.
inputs:
  command:
    description: One of deploy, remove, prune, verify, check-links, check-source, comment, address.
    required: true
  source:
    description: "For deploy, check-links, check-source: The folder that holds the built files."
  exclude:
    description: "For deploy, check-links, check-source: Globs of files to leave out, from the folder's root. One a line."
  pr:
    description: "For deploy, verify, check-links, address: The pull request whose preview is meant. Without it, the main site. For remove, comment: The pull request. By default the event's."
  destination:
    description: "For deploy, verify, check-links, comment, address: The main site's folder in the branch, such as v2, for versioned docs. By default the root."
  sha:
    description: "For deploy: The pull request's commit that the folder was built from. By default the event's."
  squash:
    description: "For deploy, remove, prune: Replace the branch's history with one commit that has the whole site."
    default: "false"
  keep:
    description: "For deploy: Globs of the main site's files that stay, though the source lacks them. One a line."
  allow-no-index:
    description: "For deploy: Deploy even when that deletes the main site's index.html."
    default: "false"
  allow-rollback:
    description: "For deploy: Go on even when a newer commit's run has been here first."
    default: "false"
  size-warning-mb:
    description: "For deploy: Warn when the whole site is larger."
    default: "800"
  branch:
    description: "For deploy, remove, prune, verify, check-links, comment: The branch that Pages serves."
    default: gh-pages
  remote:
    description: "For deploy, remove, prune, verify, check-links, comment: The remote, by name or URL. By default origin, or else the runner's repository."
  dry-run:
    description: "For deploy, remove, prune, verify, comment: Say what would be done, and change nothing."
    default: "false"
  commit:
    description: "For verify: The deployment's commit. By default the branch's tip."
  paths:
    description: "For verify, comment: Pages that matter, from the folder's root. One a line."
    default: index.html
  url:
    description: "For verify, comment, address: The main site's address. By default the Pages API gives it. For check-links: The main site's address. By default the site is taken to be at a host's root."
  timeout-seconds:
    description: "For verify: How long to wait."
    default: "600"
  external:
    description: "For check-links: Also fetch links to other sites."
    default: "false"
  ignore:
    description: "For check-links: Addresses to pass over, with * for any text. One a line."
  warn-only:
    description: "For check-links: Report broken links, and pass."
    default: "false"
  only-new:
    description: "For check-links: Fail only for links that the deployed main site does not have broken already."
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Pushes the branch, reads pull requests, requests Pages builds and comments.
    default: ${{ github.token }}
outputs:
  status:
    description: "For deploy: deployed, unchanged or skipped."
    value: ${{ steps.slipway.outputs.status }}
  commit:
    description: "For deploy: The branch's commit that holds the deployment."
    value: ${{ steps.slipway.outputs.commit }}
  path:
    description: "For deploy: The folder in the branch; empty for the root."
    value: ${{ steps.slipway.outputs.path }}
  deleted:
    description: "For deploy: How many of the main site's files were deleted."
    value: ${{ steps.slipway.outputs.deleted }}
  removed:
    description: "For remove, prune: A list of the pull requests whose previews were removed."
    value: ${{ steps.slipway.outputs.removed }}
  url:
    description: "For verify, address: The address of the preview or the main site."
    value: ${{ steps.slipway.outputs.url }}
  broken:
    description: "For check-links: How many are broken."
    value: ${{ steps.slipway.outputs.broken }}
  files:
    description: "For check-source: How many files it has to publish."
    value: ${{ steps.slipway.outputs.files }}
  comment-url:
    description: "For comment: The comment's address."
    value: ${{ steps.slipway.outputs.comment-url }}
  base-path:
    description: "For address: That address's path, for a generator."
    value: ${{ steps.slipway.outputs.base-path }}
  site-url:
    description: "For address: The main site's address."
    value: ${{ steps.slipway.outputs.site-url }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" pages-preview
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_SOURCE: ${{ inputs.source }}
        SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_DESTINATION: ${{ inputs.destination }}
        SLIPWAY_SHA: ${{ inputs.sha }}
        SLIPWAY_SQUASH: ${{ inputs.squash }}
        SLIPWAY_KEEP: ${{ inputs.keep }}
        SLIPWAY_ALLOW_NO_INDEX: ${{ inputs.allow-no-index }}
        SLIPWAY_ALLOW_ROLLBACK: ${{ inputs.allow-rollback }}
        SLIPWAY_SIZE_WARNING_MB: ${{ inputs.size-warning-mb }}
        SLIPWAY_BRANCH: ${{ inputs.branch }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_COMMIT: ${{ inputs.commit }}
        SLIPWAY_PATHS: ${{ inputs.paths }}
        SLIPWAY_URL: ${{ inputs.url }}
        SLIPWAY_TIMEOUT_SECONDS: ${{ inputs.timeout-seconds }}
        SLIPWAY_EXTERNAL: ${{ inputs.external }}
        SLIPWAY_IGNORE: ${{ inputs.ignore }}
        SLIPWAY_WARN_ONLY: ${{ inputs.warn-only }}
        SLIPWAY_ONLY_NEW: ${{ inputs.only-new }}
