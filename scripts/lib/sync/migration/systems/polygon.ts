import { dockerfileFromRoot, lost, type Mapping, NEEDLESS, platformsAs, type System } from "../mapping.ts";

const GOOGLE = {
  registry: "europe-west2-docker.pkg.dev/prj-polygonlabs-shared-prod/polygonlabs-docker-prod",
  gcp_project_id: "prj-polygonlabs-shared-prod",
  gcp_workload_identity_provider:
    "projects/23849419004/locations/global/workloadIdentityPools/polygonlabs-shared-prod/providers/oidc-shared-prod",
  gcp_service_account: "shared-prod-oidc-sa@prj-polygonlabs-shared-prod.iam.gserviceaccount.com",
};
const OWN_CHECKS = "format,build";
const CLAUDE: Pick<Mapping, "secrets" | "notes"> = {
  secrets: { CLAUDE_API_KEY: "claude-api-key", REVIEWER_APP_ID: null, REVIEWER_APP_PRIVATE_KEY: null },
  notes: ["It answers only those who may write, and cannot push or approve."],
};
const ECS = "ecs-deploy.yaml takes its place, once the task definition is rewritten as its template.";

export const polygon: System = {
  title: "Polygon pipelines",
  source: "0xPolygon/pipelines",
  mappings: [
    { from: ["apps-ci"], to: "ci.yaml", set: { skip: OWN_CHECKS } },
    {
      from: [".github/actions/ci"],
      to: "actions/ci",
      set: { skip: OWN_CHECKS },
      notes: ["It uses the job's Node, so set that up before it. It also runs on the branch of a release."],
    },
    { from: [".github/actions/check-dockerfile"], to: "actions/check-dockerfile" },
    { from: [".github/actions/docker-test"], to: "actions/docker-test" },
    { from: ["apps-codegen-drift-check"], to: "codegen-drift.yaml", notes: ["A new file is drift too."] },
    { from: ["apps-changeset-check"], to: "changeset-check.yaml" },
    {
      from: ["apps-npm-release"],
      to: "npm-release.yaml",
      secrets: {
        CHANGESET_RELEASE_BOT_APP_ID: { input: "app-client-id" },
        CHANGESET_RELEASE_BOT_APP_PRIVATE_KEY: "app-private-key",
      },
    },
    {
      from: ["apps-docker-release", "gcp_pipeline_release_image"],
      to: "docker.yaml",
      inputs: {
        image_tag: "tag",
        dockerfile_path: dockerfileFromRoot("dockerfile_context"),
        dockerfile_context: "context",
        checkout_ref: "source_ref",
        platforms: platformsAs("skip_arm64"),
        environment: lost("The build runs in no environment, so its reviewers and secrets do not apply."),
      },
      set: GOOGLE,
      secrets: { build_params_gh_secret_keys: "dotenv" },
      notes: ["Without image_tag, a tag v1.2.3 gives the image v1.2.3, and not 1.2.3 and 1.2."],
    },
    { from: ["apps-pr-labeler"], to: "labels.yaml", set: { linked: false } },
    {
      from: ["apps-slack-merge-notify"],
      to: "slack-notify.yaml",
      inputs: { "pr-number": NEEDLESS, "is-test": NEEDLESS },
      secrets: { SLACK_WEBHOOK_URL: "webhook-url" },
      notes: ["It announces the event's pull request. A test message is `slipway slack-notify --dry-run`."],
    },
    { from: ["apps-claude-code-review"], to: "claude-review.yaml", ...CLAUDE },
    { from: ["apps-claude"], to: "claude.yaml", ...CLAUDE },
    { from: ["generate_version"], to: "build-version.yaml", notes: ["The date is the commit's."] },
  ],
  byHand: {
    ecs_deploy_docker_taskdef: ECS,
    npm_build_deploy_default: `${ECS} Pass npm-build: true.`,
    ".github/actions/slack-notify": "The action slack-notify reads the pull request from the API, not from pr.json.",
    ".github/actions/upsert-changeset-comment": "changeset-check.yaml writes that comment.",
    ".github/actions/npm-release": "Call npm-release.yaml in place of the job.",
    ...Object.fromEntries(
      ["codeql", "security-build"].map((name) => [name, "Call security.yaml, with codeql-languages and sonar."]),
    ),
  },
};
