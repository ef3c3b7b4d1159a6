import { CHECKOUT, given, kept, named, never, script } from "./table.ts";

const SUBMODULES = { ".gitmodules": "" };
const APP = { app_name: "shop", account_number: "012345678901", cluster_name: "web" };
const PARAMETERS = "{ region: eu-west-1, hostport: 80, containerport: 80, memory: 1024, cpu: 512 }";

const IMAGE = [
  kept("signs in to Google", "main tag", /^google-github-actions\/auth$/m, /shared-prod-oidc-sa/),
  kept("fetches submodules", "main tag", CHECKOUT, given("submodules", "recursive")),
  kept("builds with the secret's values", "main tag", script("docker-build build"), /secret BUILD_PARAMS/),
  kept("pushes to their registry", "main tag", script("docker-build merge"), /europe-west2-docker/),
  named("tags 1.2.3 and 1.2", "not 1.2.3 and 1.2"),
];

const ECS = [
  kept(
    "takes the app's role",
    "main",
    given("role-to-assume", "arn:aws:iam::012345678901:role/shop-GithubActionsRole"),
  ),
  kept("pushes to the app's repository", "main", script("docker-build merge"), given("image_name", "shop-ecr")),
  kept("sets the container's image", "main", script("ecs-task-definition"), given("container", "shop")),
  kept("deploys and waits", "main", given("service", "shop-ecs-service"), given("wait-for-service-stability", true)),
  kept("runs in staging", "main", given("environment", "staging")),
  named("tags with the run's id", "the commit alone"),
];

const CLAUDE = [named("names a model", "claude-args"), named("pushes and approves", "cannot push or approve")];

export default [
  ["apps-ci", {}, [kept("lints, checks types and tests", "pull", script("ci"), given("skip", "format,build"))]],
  ["apps-changeset-check", {}, [kept("requires a changeset, and comments", "pull", script("changeset check"))]],
  [
    "apps-codegen-drift-check",
    {},
    [kept("looks for drift", "pull", script("codegen-drift")), named("spares a release", "branch of a release")],
  ],
  [
    "apps-npm-release",
    {},
    [
      kept("acts as the App", "main", /^actions\/create-github-app-token$/m),
      kept("releases with signed commits", "main", script("changeset release"), given("sign-commits", true)),
    ],
  ],
  [
    "apps-npm-release",
    { with: { snapshot_tag: "try" } },
    [kept("publishes a snapshot", "manual", script("changeset release"), given("snapshot_tag", "try"))],
  ],
  ["apps-docker-release", { with: { image_name: "shop" }, files: SUBMODULES }, IMAGE],
  ["gcp_pipeline_release_image", { with: { image_name: "shop" }, files: SUBMODULES }, IMAGE],
  [
    "apps-pr-labeler",
    {},
    [kept("labels", "pull", script("labels paths")), never("copies labels", "pull", script("labels linked"))],
  ],
  [
    "apps-slack-merge-notify",
    {},
    [
      kept("announces", "merged", script("slack-notify"), /secret SLACK_WEBHOOK_URL/),
      named("sends a test", "--dry-run"),
    ],
  ],
  ["apps-claude", {}, [kept("answers", "mention", /claude-code-action/, /secret CLAUDE_API_KEY/), ...CLAUDE]],
  [
    "apps-claude-code-review",
    {},
    [kept("reviews", "pull", /claude-code-action/), named("heeds a label", "disable-claude-code-review"), ...CLAUDE],
  ],
  [
    "generate_version",
    {},
    [kept("makes a version", "main", script("build-version")), named("takes the time", "the commit's")],
  ],
  [
    "ecs_deploy_docker_taskdef",
    {
      with: { ...APP, taskdef_file_vars: "task.yaml", docker_file: "web/Dockerfile" },
      files: { "task.yaml": PARAMETERS },
    },
    [
      ...ECS,
      kept("makes the task definition", "main", script("ecs-task-definition"), given("template", "task.task.json")),
      kept("builds in the Dockerfile's folder, with .env", "main", given("context", "web"), /secret BUILD_PARAMS/),
    ],
  ],
  [
    "npm_build_deploy_default",
    { with: { ...APP, taskdef_file: "task.json", docker_file: "Dockerfile", env_file_secret_var: "ENV" } },
    [
      ...ECS,
      kept("takes its Node", "main", given("node-version", "20.9.0")),
      kept(
        "builds with the secret's values",
        "main",
        script("ci --language node --checks build"),
        /secret BUILD_PARAMS/,
      ),
      named("decodes a .env", "not in base64"),
    ],
  ],
  [
    "codeql",
    { files: { "main.go": "" } },
    [
      kept("analyses", "main pull schedule", /codeql-action\/init/, given("languages", "go")),
      never("scans more", "pull", /trivy|dependency-review/),
    ],
  ],
  [
    "security-build",
    {},
    [
      kept("scans", "main pull manual", /sonarqube-scan-action/, /secret SONAR_TOKEN/),
      never("scans more", "pull", /trivy|codeql/),
    ],
  ],
];
