# Made from scripts/wiki-branch.ts by `npm run generate`.
name: Slipway wiki-branch
description: Preview generated wiki pages on a branch for each pull request, and publish them on merge.
inputs:
  command:
    description: One of preview, publish, update, remove, prune.
    required: true
  source:
    description: "For preview, update: The folder that holds the built files."
  exclude:
    description: "For preview, update: Globs of files to leave out, from the folder's root. One a line."
  keep:
    description: "For preview, update: Globs of the wiki's pages that the folder neither replaces nor removes. One a line."
  keep-others:
    description: "For preview, update: Remove no page that the folder lacks, such as one written by hand."
    default: "false"
  rewrite-links:
    description: "For preview, update: Turn relative links to .md files into wiki links."
    default: "false"
  pr:
    description: "For preview, publish, remove: The pull request. By default the event's."
  sha:
    description: "For preview: The pull request's commit that the folder was built from. By default the event's."
  submodule-path:
    description: "For preview: Where the wiki is a submodule, if it is one."
    default: .github/wiki
  pr-branch:
    description: "For preview: The branch that holds the pointer. By default the pull request's, or the checked-out one."
  parent-remote:
    description: "For preview: That branch's remote, by name or URL. By default origin."
  remote:
    description: The wiki's remote, by name or URL. By default origin's wiki.
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Pushes to the wiki and to the pull request's branch, and reads pull requests.
    default: ${{ github.token }}
outputs:
  status:
    description: "For preview: deployed, unchanged or skipped. For update: deployed or unchanged."
    value: ${{ steps.slipway.outputs.status }}
  branch:
    description: "For preview: The wiki's preview branch."
    value: ${{ steps.slipway.outputs.branch }}
  commit:
    description: "For preview, publish, update: The wiki's commit that holds the pages."
    value: ${{ steps.slipway.outputs.commit }}
  pointer-changed:
    description: "For preview: Whether the submodule's pointer was moved."
    value: ${{ steps.slipway.outputs.pointer-changed }}
  overridden:
    description: "For publish: A list of the pages that someone else had changed too."
    value: ${{ steps.slipway.outputs.overridden }}
  removed:
    description: "For remove, prune: A list of the pull requests whose branches were removed."
    value: ${{ steps.slipway.outputs.removed }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" wiki-branch
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_SOURCE: ${{ inputs.source }}
        SLIPWAY_EXCLUDE: ${{ inputs.exclude }}
        SLIPWAY_KEEP: ${{ inputs.keep }}
        SLIPWAY_KEEP_OTHERS: ${{ inputs.keep-others }}
        SLIPWAY_REWRITE_LINKS: ${{ inputs.rewrite-links }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_SHA: ${{ inputs.sha }}
        SLIPWAY_SUBMODULE_PATH: ${{ inputs.submodule-path }}
        SLIPWAY_PR_BRANCH: ${{ inputs.pr-branch }}
        SLIPWAY_PARENT_REMOTE: ${{ inputs.parent-remote }}
        SLIPWAY_REMOTE: ${{ inputs.remote }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
