# Made from scripts/review-env.ts by `npm run generate`.
name: Slipway review-env
description: Answer /deploy-review with a review environment, its tests and one status comment.
inputs:
  command:
    description: One of accept, wait, select-test, status.
    required: true
  allowed-repositories:
    description: "For accept: The repositories that may deploy, as owner/name or owner/*. One a line."
  environment-url:
    description: "For accept: The application's address, with {application}, {pr} and {sha} filled in. For wait: Its address. For status: The application's address."
  application:
    description: "For accept: The application. By default the repository's name. For select-test: The application."
  test-applications:
    description: "For accept: The applications to test. By default that one. One a line."
  skip-e2e:
    description: "For accept: Never test."
    default: "false"
  dry-run:
    description: "For accept, status: Say what would be done, and change nothing."
    default: "false"
  timeout-minutes:
    description: "For wait: How long."
    default: "10"
  pr:
    description: "For status: The pull request. By default the event's."
  sha:
    description: "For status: The commit."
  deploy:
    description: "For status: How the deployment stands. One of pending, success, failure, cancelled, skipped."
    default: pending
  tests:
    description: "For status: How the tests stand. One of pending, success, failure, cancelled, skipped."
    default: pending
  working-directory:
    description: The folder to run in.
    default: .
  token:
    description: Reads the pull request and the commenter's permission, and comments.
    default: ${{ github.token }}
outputs:
  accepted:
    description: "For accept: Whether to deploy."
    value: ${{ steps.slipway.outputs.accepted }}
  pr:
    description: "For accept: The pull request."
    value: ${{ steps.slipway.outputs.pr }}
  sha:
    description: "For accept: Its commit at the time of the comment."
    value: ${{ steps.slipway.outputs.sha }}
  application:
    description: "For accept: The application."
    value: ${{ steps.slipway.outputs.application }}
  environment-url:
    description: "For accept: Its address."
    value: ${{ steps.slipway.outputs.environment-url }}
  tests:
    description: "For accept: A list of what to test, each with its application and url. Empty when the tests are skipped."
    value: ${{ steps.slipway.outputs.tests }}
  comment-url:
    description: "For status: The comment's address."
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
      run: bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" review-env
      env:
        GITHUB_TOKEN: ${{ inputs.token }}
        SLIPWAY_COMMAND: ${{ inputs.command }}
        SLIPWAY_ALLOWED_REPOSITORIES: ${{ inputs.allowed-repositories }}
        SLIPWAY_ENVIRONMENT_URL: ${{ inputs.environment-url }}
        SLIPWAY_APPLICATION: ${{ inputs.application }}
        SLIPWAY_TEST_APPLICATIONS: ${{ inputs.test-applications }}
        SLIPWAY_SKIP_E2E: ${{ inputs.skip-e2e }}
        SLIPWAY_DRY_RUN: ${{ inputs.dry-run }}
        SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout-minutes }}
        SLIPWAY_PR: ${{ inputs.pr }}
        SLIPWAY_SHA: ${{ inputs.sha }}
        SLIPWAY_DEPLOY: ${{ inputs.deploy }}
        SLIPWAY_TESTS: ${{ inputs.tests }}
