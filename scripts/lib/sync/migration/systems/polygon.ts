import {
  type Adaptation,
  type Caller,
  dockerfileFromRoot,
  lost,
  type Mapping,
  NEEDLESS,
  platformsAs,
  type System,
  withSubmodules,
} from "../mapping.ts";
import { ECS_MAPPINGS } from "./polygon-ecs.ts";

const GOOGLE = {
  registry: "europe-west2-docker.pkg.dev/prj-polygonlabs-shared-prod/polygonlabs-docker-prod",
  gcp_project_id: "prj-polygonlabs-shared-prod",
  gcp_workload_identity_provider:
    "projects/23849419004/locations/global/workloadIdentityPools/polygonlabs-shared-prod/providers/oidc-shared-prod",
  gcp_service_account: "shared-prod-oidc-sa@prj-polygonlabs-shared-prod.iam.gserviceaccount.com",
};
const OWN_CHECKS = "format,build";
const CLAUDE = {
  secrets: { CLAUDE_API_KEY: "claude-api-key", REVIEWER_APP_ID: null, REVIEWER_APP_PRIVATE_KEY: null },
  notes: [
    "It answers only those who may write, and cannot push or approve.",
    "The model is the action's default. Name another in claude-args.",
  ],
} satisfies Partial<Mapping>;
const ONLY_ONE_SCAN = { trivy: false, "dependency-review": false };

const CODEQL_LANGUAGES = {
  "c-cpp": /\.(c|cc|cpp)$/,
  csharp: /\.cs$/,
  go: /\.go$/,
  "java-kotlin": /\.(java|kt)$/,
  "javascript-typescript": /\.[cm]?[jt]sx?$/,
  python: /\.py$/,
  ruby: /\.rb$/,
  rust: /\.rs$/,
};

function withLanguages({ paths }: Caller): Adaptation {
  const found = Object.entries(CODEQL_LANGUAGES).filter(([, ending]) => paths.some((path) => ending.test(path)));
  return found.length ? { set: { "codeql-languages": JSON.stringify(found.map(([name]) => name)) } } : {};
}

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
    {
      from: ["apps-codegen-drift-check"],
      to: "codegen-drift.yaml",
      notes: ["A new file is drift too.", "It also runs on the branch of a release."],
    },
    { from: ["apps-changeset-check"], to: "changeset-check.yaml" },
    {
      from: ["apps-npm-release"],
      to: "npm-release.yaml",
      set: { "sign-commits": true },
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
      adapt: withSubmodules,
      adapts: "Submodules are fetched.",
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
    {
      from: ["apps-claude-code-review"],
      to: "claude-review.yaml",
      ...CLAUDE,
      notes: [
        ...CLAUDE.notes,
        "It also reviews release pull requests and those labelled disable-claude-code-review, unless the job has an if.",
      ],
    },
    { from: ["apps-claude"], to: "claude.yaml", ...CLAUDE },
    { from: ["generate_version"], to: "build-version.yaml", notes: ["The date is the commit's."] },
    ...ECS_MAPPINGS,
    {
      from: ["codeql"],
      to: "security.yaml",
      set: ONLY_ONE_SCAN,
      adapt: withLanguages,
      adapts: "The languages are those of the repository's files.",
    },
    {
      from: ["security-build"],
      to: "security.yaml",
      set: { ...ONLY_ONE_SCAN, "codeql-languages": "[]", sonar: true },
      secrets: { SONAR_TOKEN: "sonar-token" },
    },
  ],
  byHand: {
    ".github/actions/slack-notify": "The action slack-notify reads the pull request from the API, not from pr.json.",
    ".github/actions/upsert-changeset-comment": "changeset-check.yaml writes that comment.",
    ".github/actions/npm-release": "Call npm-release.yaml in place of the job.",
  },
};
