# Made from tools/workflows/security.ts by `npm run generate`.
# Runs the vendors' scanners: CodeQL, Trivy, SonarCloud, Gradle's dependency graph and dependency review.
name: Security

on:
  workflow_call:
    inputs:
      codeql-languages:
        description: A JSON list of CodeQL's languages; empty for none.
        type: string
        default: '["actions"]'
      trivy:
        description: Scan the files with Trivy. A trivy.yaml at the root configures it.
        type: boolean
        default: true
      sonar:
        description: Scan with SonarCloud, as sonar-project.properties has it. A fork's pull request is left out.
        type: boolean
        default: false
      gradle-java-version:
        description: Submit Gradle's dependency graph, resolved with this Java.
        type: string
      dependency-review:
        description: Review what a pull request changes in the dependencies.
        type: boolean
        default: true
      fail-on-severity:
        description: Fail the dependency review from low, moderate, high or critical on. By default it only reports.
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
      sonar-token:
        description: SonarCloud's token.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  codeql:
    name: CodeQL (${{ matrix.language }})
    if: inputs.codeql-languages != '' && inputs.codeql-languages != '[]'
    strategy:
      fail-fast: false
      matrix:
        language: ${{ fromJSON(inputs.codeql-languages || '[]') }}
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 120
    permissions:
      actions: read
      contents: read
      security-events: write
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: github/codeql-action/init@8aad20d150bbac5944a9f9d289da16a4b0d87c1e # v4.36.2
        with:
          languages: ${{ matrix.language }}
          build-mode: ${{ contains(fromJSON('["go", "swift", "kotlin"]'), matrix.language) && 'autobuild' || 'none' }}
      - uses: github/codeql-action/analyze@8aad20d150bbac5944a9f9d289da16a4b0d87c1e # v4.36.2
        with:
          category: /language:${{ matrix.language }}

  trivy:
    name: Trivy
    if: inputs.trivy
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      actions: read
      contents: read
      security-events: write
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: aquasecurity/trivy-action@ed142fd0673e97e23eac54620cfb913e5ce36c25 # v0.36.0
        with:
          scan-type: fs
          trivy-config: ${{ hashFiles('trivy.yaml') != '' && 'trivy.yaml' || '' }}
          format: sarif
          output: trivy.sarif
      - if: ${{ !cancelled() && hashFiles('trivy.sarif') != '' }}
        uses: github/codeql-action/upload-sarif@8aad20d150bbac5944a9f9d289da16a4b0d87c1e # v4.36.2
        with:
          sarif_file: trivy.sarif
          category: trivy

  sonar:
    name: SonarCloud
    if: inputs.sonar && github.event.pull_request.user.login != 'dependabot[bot]' && (!github.event.pull_request || github.event.pull_request.head.repo.full_name == github.repository)
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          fetch-depth: 0
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: SonarSource/sonarqube-scan-action@22918119ff8e1ca75a623e15c8296b6ea4fbe28f # v8.2.1
        env:
          SONAR_TOKEN: ${{ secrets.sonar-token }}

  submit:
    name: Submit Gradle's graph
    if: inputs.gradle-java-version != '' && !startsWith(github.event_name, 'pull_request') && github.event_name != 'merge_group'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          java-version: ${{ inputs.gradle-java-version }}
          distribution: temurin
      - uses: gradle/actions/dependency-submission@9c971963bec38e04b3d30dcc455b5382be2fdbfb # v6.3.0
        with:
          dependency-graph: generate-and-submit

  graph:
    name: Save Gradle's graph
    if: inputs.gradle-java-version != '' && github.event_name == 'pull_request'
    runs-on: ${{ inputs.runs-on }}
    timeout-minutes: 30
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
          lfs: ${{ inputs.lfs }}
          submodules: ${{ inputs.submodules }}
      - uses: actions/setup-java@b6effb05e454b25005698d916606bdc6ffcbf961 # v5.7.0
        with:
          java-version: ${{ inputs.gradle-java-version }}
          distribution: temurin
      - uses: gradle/actions/dependency-submission@9c971963bec38e04b3d30dcc455b5382be2fdbfb # v6.3.0
        with:
          dependency-graph: generate-and-upload

  dependencies:
    name: Dependencies
    if: inputs.dependency-review && inputs.gradle-java-version == '' && github.event_name == 'pull_request'
    uses: ./.github/workflows/dependency-review.yaml
    permissions:
      actions: read
      contents: write
      pull-requests: write
    with:
      fail-on-severity: ${{ inputs.fail-on-severity }}
      runs-on: ${{ inputs.runs-on }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      gh-workflows-token: ${{ secrets.gh-workflows-token }}
