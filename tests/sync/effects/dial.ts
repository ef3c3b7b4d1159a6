import { CHECKOUT, given, kept, named, never, script, TRIVY } from "./table.ts";

const PUSHES = "development release";

const checks = (triggers, language) => [
  kept("runs the checks", triggers, script("ci"), given("language", language)),
  kept("checks out with LFS", triggers, CHECKOUT, given("lfs", true)),
  kept("fails on a licence", triggers, TRIVY, given("scanners", "license")),
  named("follows an ORT policy", "ORT policy"),
];

const scan = (triggers) => [
  kept("minds two severities", triggers, /^(severity|SLIPWAY_SCAN)=CRITICAL,HIGH$/m, /trivy|docker-build prepare/),
  kept("fails on a vulnerability with a fix", triggers, TRIVY, given("ignore-unfixed", true)),
  named("uploads the findings", "code scanning"),
];

const image = (triggers) => [
  kept("builds the image", triggers, script("docker-build build")),
  ...scan(triggers),
  named("scans the image for secrets", "not for secrets"),
];

const PUSHING = [
  kept("pushes with the bot's token", PUSHES, script("registry-login"), /secret ACTIONS_BOT_TOKEN/),
  kept("copies to Docker Hub", PUSHES, script("docker-build merge"), given("extra_registries", "docker.io/acme")),
];

const RELEASING = [
  kept("tags and releases", "release", script("release-train publish")),
  named("commits the version", "never committed"),
  named("starts workflows by its tag", "starts no other workflow"),
];

const PACKAGE = kept("publishes the package", PUSHES, script("publish-package"), /secret (NPM|PYPI)_TOKEN/);
const POETRY = (triggers) => kept("installs its Poetry", triggers, script("ci"), /poetry==1\.8\.5/);
const FILES = (triggers) => [
  ...scan(triggers),
  kept("scans the files", triggers, TRIVY, given("scanners", "vuln,secret")),
];
const GRAPH = /^gradle\/actions\/dependency-submission$/m;
const OLD = { ref: "1.9.3" };

export default [
  ["node_test", {}, checks("pull", "node")],
  ["node_pr", {}, [...checks("pull", "node"), ...image("pull")]],
  [
    "node_release",
    {},
    [
      ...checks(PUSHES, "node"),
      ...image(PUSHES),
      ...PUSHING,
      ...RELEASING,
      PACKAGE,
      never("promotes unasked", PUSHES, given("promote", true)),
    ],
  ],
  [
    "node_release",
    OLD,
    [
      kept("releases X.Y.0 at once", "release", script("release-train publish"), given("promote", true)),
      never("promotes the development branch", "development", given("promote", true)),
      kept("takes Node 20", PUSHES, script("toolchain"), given("versions", 20)),
      named("calls a development build -rc", "X.Y.0-dev.N"),
    ],
  ],
  ["java_test", {}, checks("pull", "java")],
  [
    "java_pr",
    {},
    [...checks("pull", "java"), ...image("pull"), kept("saves the graph", "pull", GRAPH, /generate-and-upload/)],
  ],
  ["java_pr", OLD, [never("makes a graph", "pull", GRAPH)]],
  [
    "java_release",
    {},
    [
      ...checks(PUSHES, "java"),
      ...image(PUSHES),
      ...PUSHING,
      ...RELEASING,
      kept("submits the graph", PUSHES, GRAPH),
      never("publishes a package", PUSHES, script("publish-package")),
    ],
  ],
  ["python_docker_test", {}, [...checks("pull", "python"), POETRY("pull")]],
  ["python_docker_pr", {}, [...checks("pull", "python"), POETRY("pull"), ...image("pull")]],
  [
    "python_docker_release",
    {},
    [...checks(PUSHES, "python"), POETRY(PUSHES), ...image(PUSHES), ...PUSHING, ...RELEASING],
  ],
  ["python_package_test", {}, [...checks("pull", "python"), POETRY("pull"), ...FILES("pull")]],
  ["python_package_pr", {}, [...checks("pull", "python"), POETRY("pull"), ...FILES("pull")]],
  [
    "python_package_release",
    {},
    [
      ...checks(PUSHES, "python"),
      ...FILES(PUSHES),
      ...RELEASING,
      PACKAGE,
      named("publishes with its Poetry", "publishing job the latest"),
      never("builds an image", PUSHES, script("docker-build build")),
    ],
  ],
  ["generic_docker_test", {}, checks("pull", "docker")],
  ["generic_docker_pr", {}, [...checks("pull", "docker"), ...image("pull")]],
  ["generic_docker_release", {}, [...checks(PUSHES, "docker"), ...image(PUSHES), ...PUSHING, ...RELEASING]],
  [
    "pr-title-check",
    {},
    [
      kept("allows six types", "target", script("pr-title"), given("types", "feat\nfix\ndocs\ntest\nci\nchore")),
      named("comments on a wrong title", "not in a comment"),
    ],
  ],
  [
    "deploy-development",
    { with: { "gitlab-project-id": "18" } },
    [
      kept(
        "starts the pipeline on master",
        "package",
        script("gitlab-deploy"),
        /=master$/m,
        /secret DEPLOY_TRIGGER_TOKEN/,
      ),
      kept("records the environment", "package", given("environment", "development")),
    ],
  ],
];
