# Made from tools/workflows/review-env.ts by `npm run generate`.
# Answers a writer's /deploy-review: deploys the commit that they saw through GitLab, tests it, and keeps one comment.
name: Review environment

on:
  workflow_call:
    inputs:
      allowed-repositories:
        description: The repositories that may deploy, as owner/name or owner/*. One a line.
        type: string
        required: true
      environment-url:
        description: The application's address, with {application}, {pr} and {sha} filled in.
        type: string
        required: true
      application:
        description: The application. By default the repository's name.
        type: string
      test-applications:
        description: The applications to test. By default that one. One a line.
        type: string
      skip-e2e:
        description: Never test.
        type: boolean
        default: false
      gitlab-project-id:
        description: The project's number or path.
        type: string
        required: true
      gitlab-ref:
        description: Its branch or tag. By default its default branch.
        type: string
      variables:
        description: More variables for the pipeline. One a line, as NAME=value.
        type: string
      timeout-minutes:
        description: How long to follow it.
        type: number
        default: 60
      environment-name:
        description: The GitHub environment to take the deployment's secrets from.
        type: string
        default: review
      test-repository:
        description: Holds .github/actions/test-<application>. By default this one.
        type: string
      test-branch:
        description: Its branch. By default its default branch.
        type: string
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      wait-minutes:
        description: How long.
        type: number
        default: 10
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
      DEPLOY_HOST:
        description: The GitLab server. By default gitlab.com.
      DEPLOY_TRIGGER_TOKEN:
        description: Starts the pipeline. The environment's secret of this name wins.
      DEPLOY_ACCESS_TOKEN:
        description: Reads pipelines and their variables. The environment's secret of this name wins.
      E2E_ADMIN:
        description: Reaches the test action as a variable.
      E2E_OVERLAY_USERNAME:
        description: Reaches the test action as a variable.
      E2E_PASSWORD:
        description: Reaches the test action as a variable.
      E2E_USERNAME:
        description: Reaches the test action as a variable.
      NEXT_PUBLIC_OVERLAY_USER_BUCKET:
        description: Reaches the test action as a variable.
      test-repository-token:
        description: Reads the test repository when that is private.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  accept:
    name: Accept
    if: github.event.issue.pull_request && contains(github.event.comment.body, '/deploy-review')
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    permissions:
      contents: read
      pull-requests: write
    outputs:
      accepted: ${{ steps.accept.outputs.accepted }}
      pr: ${{ steps.accept.outputs.pr }}
      sha: ${{ steps.accept.outputs.sha }}
      application: ${{ steps.accept.outputs.application }}
      environment-url: ${{ steps.accept.outputs.environment-url }}
      tests: ${{ steps.accept.outputs.tests }}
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
      - id: accept
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env accept
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_ALLOWED_REPOSITORIES: ${{ inputs.allowed-repositories }}
          SLIPWAY_ENVIRONMENT_URL: ${{ inputs.environment-url }}
          SLIPWAY_APPLICATION: ${{ inputs.application }}
          SLIPWAY_TEST_APPLICATIONS: ${{ inputs.test-applications }}
          SLIPWAY_SKIP_E2E: ${{ inputs.skip-e2e }}
      - if: steps.accept.outputs.accepted == 'true'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env status
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_SHA: ${{ steps.accept.outputs.sha }}
          SLIPWAY_ENVIRONMENT_URL: ${{ steps.accept.outputs.environment-url }}

  deploy:
    name: Deploy
    needs: accept
    if: needs.accept.outputs.accepted == 'true'
    environment: ${{ inputs.environment-name }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 360
    permissions:
      contents: read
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" gitlab-deploy
        env:
          SLIPWAY_GITLAB_PROJECT_ID: ${{ inputs.gitlab-project-id }}
          SLIPWAY_VARIABLES: |
            GITHUB_REPO=${{ github.repository }}
            GITHUB_PR=${{ needs.accept.outputs.pr }}
            GITHUB_SHA=${{ needs.accept.outputs.sha }}
            APPLICATION=${{ needs.accept.outputs.application }}
            ${{ inputs.variables }}
          SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.timeout-minutes }}
          SLIPWAY_ENVIRONMENT_NAME: ${{ inputs.environment-name }}
          SLIPWAY_REF: ${{ inputs.gitlab-ref }}
          SLIPWAY_HOST: ${{ secrets.DEPLOY_HOST }}
          SLIPWAY_TRIGGER_TOKEN: ${{ secrets.DEPLOY_TRIGGER_TOKEN }}
          SLIPWAY_ACCESS_TOKEN: ${{ secrets.DEPLOY_ACCESS_TOKEN }}
      - if: needs.accept.outputs.tests != '[]'
        run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env status --deploy success
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_SHA: ${{ needs.accept.outputs.sha }}
          SLIPWAY_ENVIRONMENT_URL: ${{ needs.accept.outputs.environment-url }}

  test:
    name: Test ${{ matrix.application }}
    needs:
      - accept
      - deploy
    if: needs.accept.outputs.tests != '[]'
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.accept.outputs.tests) }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 120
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env wait
        env:
          SLIPWAY_ENVIRONMENT_URL: ${{ matrix.url }}
          SLIPWAY_TIMEOUT_MINUTES: ${{ inputs.wait-minutes }}
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          repository: ${{ inputs.test-repository || github.repository }}
          ref: ${{ inputs.test-branch }}
          token: ${{ secrets.test-repository-token || github.token }}
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env select-test
        env:
          SLIPWAY_APPLICATION: ${{ matrix.application }}
      - uses: ./.github/actions/slipway-test
        with:
          environment-url: ${{ matrix.url }}
          report-prefix: ${{ matrix.application }}
          test-branch: ${{ inputs.test-branch }}
        env:
          E2E_ADMIN: ${{ secrets.E2E_ADMIN }}
          E2E_OVERLAY_USERNAME: ${{ secrets.E2E_OVERLAY_USERNAME }}
          E2E_PASSWORD: ${{ secrets.E2E_PASSWORD }}
          E2E_USERNAME: ${{ secrets.E2E_USERNAME }}
          NEXT_PUBLIC_OVERLAY_USER_BUCKET: ${{ secrets.NEXT_PUBLIC_OVERLAY_USER_BUCKET }}

  report:
    name: Report
    needs:
      - accept
      - deploy
      - test
    if: always() && needs.accept.outputs.accepted == 'true'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 5
    permissions:
      contents: read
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
      - run: bash "$RUNNER_TEMP/slipway/scripts/run.sh" review-env status
        env:
          GITHUB_TOKEN: ${{ github.token }}
          SLIPWAY_SHA: ${{ needs.accept.outputs.sha }}
          SLIPWAY_ENVIRONMENT_URL: ${{ needs.accept.outputs.environment-url }}
          SLIPWAY_DEPLOY: ${{ needs.deploy.result }}
          SLIPWAY_TESTS: ${{ needs.test.result }}
