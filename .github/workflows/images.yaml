# Made from tools/workflows/images.ts by `npm run generate`.
# Plans, builds, tests and tags every image that a change affects. An image's own fields win over the inputs here.
name: Images

on:
  workflow_call:
    inputs:
      config:
        description: The images file, JSON or YAML.
        type: string
        default: .github/images.json
      all:
        description: Plan everything, whatever changed.
        type: boolean
        default: false
      base:
        description: On a branch, build only what changed since this, such as last-success. By default a branch builds everything.
        type: string
      runs_on:
        description: The runner for the plan and the aggregate check.
        type: string
        default: ubuntu-latest
      registry:
        description: The registry and namespace. By default ghcr.io/<owner>.
        type: string
      gcp_project_id:
        description: Sign in to Google Cloud by OIDC, for this project. The default provider needs its number, not its id.
        type: string
      gcp_workload_identity_provider:
        description: The provider's full name. By default the project's pool github and provider github-oidc.
        type: string
      gcp_service_account:
        description: A service account to act as.
        type: string
      aws_role_arn:
        description: Sign in to ECR by OIDC, as this role.
        type: string
      aws_region:
        description: The region of that registry.
        type: string
      registry_username:
        description: The user name for registry_password.
        type: string
      oidc_provider_name:
        description: A JFrog OIDC provider to trade the job's identity with.
        type: string
      oidc_audience:
        description: The identity token's audience. Without a provider, that token itself is the password.
        type: string
      attest:
        description: Attest provenance. A private repository needs GitHub Enterprise Cloud for it, so there it is off by default.
        type: boolean
        default: ${{ !github.event.repository.private }}
      allow_rollback:
        description: Go on even when a newer commit's run has been here first.
        type: boolean
        default: false
      lfs:
        description: Fetch Git LFS files, which otherwise arrive as pointers.
        type: boolean
        default: false
      submodules:
        description: true, recursive or false. By default recursive where an image or an artifact is built, else false.
        type: string
      stay_signed_in:
        description: Leave the registry's credential with the suites, which can then pull and may push.
        type: boolean
        default: false
      gh-workflows-repository:
        description: The repository that holds Slipway, for servers that do not tell a workflow where it lives.
        type: string
      gh-workflows-ref:
        description: The ref after the @ in `uses:`, for the same servers.
        type: string
    secrets:
      build_secrets:
        description: Build secrets, as id=value lines or a JSON object.
      source_token:
        description: Reads source_repo when that is private.
      registry_password:
        description: The password for a registry other than GHCR.
      gh-workflows-token:
        description: Reads Slipway's repository when that is private.

permissions: {}

jobs:
  plan:
    name: Plan
    uses: ./.github/workflows/plan.yaml
    permissions:
      actions: read
      contents: read
    with:
      config: ${{ inputs.config }}
      all: ${{ inputs.all }}
      base: ${{ inputs.base }}
      runs_on: ${{ inputs.runs_on }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-0:
    name: ${{ matrix.image_name }}
    needs: plan
    if: needs.plan.outputs.has_builds == 'true'
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[0] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-1:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-0
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[1]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[1] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-2:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-1
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[2]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[2] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-3:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-2
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[3]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[3] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-4:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-3
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[4]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[4] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-5:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-4
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[5]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[5] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-6:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-5
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[6]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[6] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  wave-7:
    name: ${{ matrix.image_name }}
    needs:
      - plan
      - wave-6
    if: ${{ !cancelled() && needs.plan.result == 'success' && toJSON(fromJSON(needs.plan.outputs.waves_json)[7]) != 'null' }}
    strategy:
      fail-fast: false
      matrix:
        include: ${{ fromJSON(needs.plan.outputs.waves_json || '[]')[7] || fromJSON('[{}]') }}
    uses: ./.github/workflows/image.yaml
    permissions:
      attestations: write
      contents: read
      id-token: write
      packages: write
    with:
      entry: ${{ toJSON(matrix) }}
      registry: ${{ matrix.registry || inputs.registry }}
      gcp_project_id: ${{ matrix.gcp_project_id || inputs.gcp_project_id }}
      gcp_workload_identity_provider: ${{ matrix.gcp_workload_identity_provider || inputs.gcp_workload_identity_provider }}
      gcp_service_account: ${{ matrix.gcp_service_account || inputs.gcp_service_account }}
      aws_role_arn: ${{ matrix.aws_role_arn || inputs.aws_role_arn }}
      aws_region: ${{ matrix.aws_region || inputs.aws_region }}
      registry_username: ${{ matrix.registry_username || inputs.registry_username }}
      oidc_provider_name: ${{ matrix.oidc_provider_name || inputs.oidc_provider_name }}
      oidc_audience: ${{ matrix.oidc_audience || inputs.oidc_audience }}
      attest: ${{ inputs.attest == true || (inputs.attest != false && !github.event.repository.private) }}
      allow_rollback: ${{ inputs.allow_rollback }}
      lfs: ${{ inputs.lfs }}
      submodules: ${{ inputs.submodules }}
      stay_signed_in: ${{ inputs.stay_signed_in }}
      gh-workflows-repository: ${{ inputs.gh-workflows-repository }}
      gh-workflows-ref: ${{ inputs.gh-workflows-ref }}
    secrets:
      build_secrets: ${{ secrets.build_secrets }}
      source_token: ${{ secrets.source_token }}
      registry_password: ${{ secrets.registry_password }}
      gh-workflows-token: ${{ secrets.gh-workflows-token }}

  images:
    name: Images
    needs:
      - plan
      - wave-0
      - wave-1
      - wave-2
      - wave-3
      - wave-4
      - wave-5
      - wave-6
      - wave-7
    if: always()
    runs-on: ${{ inputs.runs_on }}
    timeout-minutes: 5
    steps:
      - if: needs.plan.result != 'success' || contains(needs.*.result, 'failure') || contains(needs.*.result, 'cancelled')
        run: echo "::error::Not every planned image was built, tested and tagged." && exit 1
      - if: toJSON(fromJSON(needs.plan.outputs.waves_json || '[]')[8]) != 'null'
        run: echo "::error::depends_on is more than 8 images deep, and the deeper ones were not built." && exit 1
      - if: needs.plan.outputs.has_group_builds == 'true'
        run: echo "::notice::Groups are planned too. This workflow builds images alone; call plan.yaml for groups_matrix_json."
