# Made from scripts/comment.ts by `npm run generate`.
name: Slipway comment
description: Keep one comment on a pull request or an issue up to date.
inputs:
  pr:
    description: The pull request or issue. By default the event's.
  key:
    description: Tells this comment from others that are kept the same way.
    default: default
  body:
    description: The comment, in Markdown.
  body-file:
    description: A file that holds it instead.
  only-update:
    description: Do nothing when there is no comment yet.
    default: "false"
  delete:
    description: Delete the comment.
    default: "false"
  dry-run:
    description: Say what would be done, and change nothing.
    default: "false"
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads and writes the comments.
    default: ${{ github.token }}
outputs:
  action:
    description: created, updated, unchanged, deleted or none.
    value: ${{ steps.slipway.outputs.action }}
  comment-url:
    description: The comment's address.
    value: ${{ steps.slipway.outputs.comment-url }}
runs:
  using: composite
  steps:
    - if: job.container.id
      shell: sh
      run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }'
    - id: slipway
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" comment
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_KEY: ${{ inputs.key }}
        SLIPWAY_BODY: ${{ inputs.body }}
        SLIPWAY_BODY_FILE: ${{ inputs.body-file }}
        SLIPWAY_ONLY_UPDATE: ${{ inputs.only-update }}
        SLIPWAY_DELETE: ${{ inputs.delete }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
