import {
  type Conversion,
  each,
  expression,
  isExpression,
  lost,
  type Mapping,
  NEEDLESS,
  platformsAs,
  type Rule,
  type System,
  type Values,
} from "../mapping.ts";
import { adaptations, adaptToPin, type Kind } from "./dial-versions.ts";

const LICENCES =
  "Trivy checks the licences in ORT's place, by its own classes and not by your ORT policy. A trivy.yaml can change those.";
const SARIF =
  "Trivy's findings fail the run and are not uploaded to code scanning. `slipway sync add security` uploads.";
const SECRETS = "The image is scanned for vulnerabilities, not for secrets.";
const LATEST_POETRY = "The checks get the pinned Poetry, and the publishing job the latest.";
const REVIEW_TESTS = "review-env.yaml runs such tests against a review environment.";
const BYPASSED = "A bypassed check is not run at all.";
const TITLE_TYPES = ["feat", "fix", "docs", "test", "ci", "chore"];
const CHECKS = { "format-checks": "format", "style-checks": "lint", "code-checks": "test" };

/** A check that may fail is not run. */
const isOff = (given: Values, check: string) =>
  `${given[`${check}-enabled`]}` === "false" ||
  [given[`${check}-bypassed`], given["bypass-checks"]].some((value) => `${value}` === "true");

const toSkip: Conversion = (value, { name, given, say }) => {
  if (isExpression(value)) say(`${name} is dropped. Put its condition into skip.`);
  else if (name.includes("bypass") && `${value}` === "true") say(BYPASSED);
  const off = Object.entries(CHECKS).flatMap(([check, ours]) => (isOff(given, check) ? ours : []));
  return off.length ? { skip: off.join(",") } : {};
};

const toScan =
  (input: string): Conversion =>
  (severities, { given }) =>
    isOff(given, "trivy") ? {} : { [input]: severities, "ignore-unfixed": given["trivy-ignore-unfixed"] ?? true };

const toLicenceScan: Conversion = (_, { given }) => (isOff(given, "ort") ? {} : { "license-scan": "CRITICAL,HIGH" });

/** A switch that only a run knows cannot turn a scan off here. */
const scanSwitch: Conversion = (value, { name, say }) => {
  if (isExpression(value)) say(`${name} is dropped, so the scan always runs.`);
  else if (name.includes("bypass") && `${value}` === "true") say(BYPASSED);
  return {};
};

const toPoetry: Conversion = (version) =>
  version === "latest" ? {} : { "install-command": `pipx install --force poetry==${version}` };

const toRunner: Conversion = (labels, { name, say }) => {
  const [, only] = /^\s*\[\s*"([^"]+)"\s*\]\s*$/.exec(`${labels}`) ?? [];
  if (!only) say(`${name} is dropped. Give the runner's one label as runs-on.`);
  return only ? { "runs-on": only } : {};
};

const toBranch =
  (input: string, pattern: RegExp): Conversion =>
  (value, { name, say }) => {
    const [, text] = pattern.exec(`${value}`) ?? [];
    if (!text) say(`${name} is dropped. Set ${input}, which is no pattern.`);
    return text ? { [input]: text } : {};
  };

const INPUTS: Record<string, Rule> = {
  ...each(["bypass-checks", ...Object.keys(CHECKS).flatMap((name) => [`${name}-enabled`, `${name}-bypassed`])], toSkip),
  "ort-enabled": (value, context) => ({ ...scanSwitch(value, context), ...toLicenceScan(value, context) }),
  ...each(["ort-bypassed", "trivy-enabled", "trivy-bypassed"], scanSwitch),
  ...each(["ort-version", "ort-config-repository", "ort-config-revision"], NEEDLESS),
  ...each(["trivy-severity-for-sarif", "trivy-limit-severities-for-sarif", "trivy-ignore-unfixed"], NEEDLESS),
  ...each(["node-version", "java-version", "python-version"], (version, { given }) =>
    given["code-checks-python-versions"] ? {} : { versions: version },
  ),
  "code-checks-python-versions": "versions",
  "poetry-version": toPoetry,
  "maximize-build-space": lost("Take a larger runner if the disk runs out."),
  "runs-on": toRunner,
  "dockerfile-path": "dockerfile",
};

interface Language {
  name: string;
  language: string;
  defaults: Values;
  hasImage: boolean;
  hasPackage: boolean;
}

const LANGUAGES: Language[] = [
  { name: "node", language: "node", defaults: { "node-version": "22" }, hasImage: true, hasPackage: true },
  { name: "java", language: "java", defaults: { "java-version": "17" }, hasImage: true, hasPackage: false },
  {
    name: "python_docker",
    language: "python",
    defaults: { "python-version": "3.11" },
    hasImage: true,
    hasPackage: false,
  },
  {
    name: "python_package",
    language: "python",
    defaults: {
      "code-checks-python-versions": '["3.8", "3.9", "3.10", "3.11"]',
      // Newer runners have no Python 3.8.
      "runs-on": '["ubuntu-24.04"]',
      "trivy-severity": "CRITICAL,HIGH",
    },
    hasImage: false,
    hasPackage: true,
  },
  { name: "generic_docker", language: "docker", defaults: {}, hasImage: true, hasPackage: false },
];

const IMAGE = { platforms: "linux/amd64", "trivy-severity": "CRITICAL,HIGH" };
const notesFor = ({ language, hasImage }: Language) => [
  LICENCES,
  ...(language === "java"
    ? ["The checks' token cannot read packages. If Gradle needs GitHub's, give GPR_PASSWORD one that can."]
    : []),
  SARIF,
  ...(hasImage ? [SECRETS] : []),
];

/** Gradle reads GitHub's Maven registry with these, in the checks and in the image's build. */
const MAVEN_SIGN_IN = `GPR_USERNAME=${expression("github.actor")}\nGPR_PASSWORD=${expression("secrets.GITHUB_TOKEN")}`;
const secretsFor = (language: string) =>
  language === "java" ? { env: MAVEN_SIGN_IN, "build-secrets": MAVEN_SIGN_IN } : {};

function mappingsOf(row: Language): Mapping[] {
  const { name, language, hasImage, hasPackage } = row;
  const defaults = { ...row.defaults, "ort-enabled": true };
  const inputs = { ...INPUTS, "trivy-severity": toScan(hasImage ? "scan" : "file-scan") };
  const set = { language, lfs: true };
  const byPin = (kind: Kind) => ({ adapt: adaptToPin(language, kind), adapts: adaptations(language, kind) });
  return [
    {
      from: [`${name}_test`],
      to: "ci.yaml",
      inputs,
      defaults,
      set,
      ...byPin("test"),
      notes: [LICENCES, ...(hasImage ? [] : [SARIF])],
    },
    {
      from: [`${name}_pr`],
      to: "ci.yaml",
      inputs: { ...inputs, "docker-build-enabled": "build-image", platforms: NEEDLESS },
      defaults: { ...defaults, ...(hasImage && { "docker-build-enabled": true, ...IMAGE }) },
      set,
      ...byPin("pr"),
      setSecrets: secretsFor(language),
      notes: notesFor(row),
    },
    {
      from: [`${name}_release`],
      to: "release.yaml",
      inputs: {
        ...inputs,
        platforms: platformsAs("skip-arm64"),
        "primary-branch-pattern": toBranch("development-branch", /^\^([\w/-]+)\$$/),
        "release-branch-pattern": toBranch("release-branch-prefix", /^\^([\w/-]+)\[0-9\]/),
      },
      defaults: { ...defaults, ...(hasImage && IMAGE) },
      ...byPin("release"),
      set: {
        ...set,
        ...(hasImage && { "registry-username": expression("github.actor") }),
        ...(language === "node" && { "candidate-dist-tag": "{line}-rc" }),
        ...(!hasPackage && { "publish-enabled": false }),
        ...(hasImage
          ? { "extra-registries": `docker.io/${expression("github.repository_owner")}` }
          : { "docker-build-enabled": false }),
      },
      secrets: {
        // An image that the workflow's own token pushes would start no deployment on registry_package.
        ACTIONS_BOT_TOKEN: hasImage ? "registry-password" : null,
        ...(hasImage && {
          DOCKERHUB_LOGIN: { input: "extra-registry-username" },
          DOCKERHUB_TOKEN: "extra-registry-password",
        }),
        ...(language === "node" && { NPM_TOKEN: "npm-token" }),
        ...(language === "python" && hasPackage && { PYPI_TOKEN: "pypi-token" }),
      },
      setSecrets: secretsFor(language),
      notes: [
        ...notesFor(row),
        "The version is stamped for the build, and never committed.",
        "A tag that the workflow's own token pushes starts no other workflow. For that, set app-client-id.",
        ...(language === "python" && hasPackage ? [LATEST_POETRY] : []),
      ],
    },
  ];
}

const OLD_NAMES: Record<string, string> = {
  test_python_versions: "code-checks-python-versions",
  severity_trivy: "trivy-severity",
  scan_severity: "trivy-severity",
  scan_trivy: "trivy-enabled",
  bypass_checks: "bypass-checks",
};

export const dial: System = {
  title: "AI DIAL CI",
  source: "epam/ai-dial-ci",
  respell: (name) =>
    OLD_NAMES[name] ??
    name
      .replace(/^enable_(.+)/, "$1-enabled")
      .replace(/^bypass_(.+)/, "$1-bypassed")
      .replaceAll("_", "-"),
  mappings: [
    ...LANGUAGES.flatMap(mappingsOf),
    {
      from: ["pr-title-check"],
      to: "pr-title.yaml",
      set: { types: TITLE_TYPES.join("\n") },
      secrets: { ACTIONS_BOT_TOKEN: null },
      notes: [
        "What is wrong with a title stands in the run's summary, not in a comment.",
        "A lone commit's subject is checked too, where a squash would take it.",
      ],
    },
    {
      from: ["deploy-development"],
      to: "gitlab-deploy.yaml",
      inputs: { "gitlab-project-ref": "gitlab-ref" },
      defaults: { "gitlab-project-ref": "master" },
      secrets: Object.fromEntries(
        ["DEPLOY_HOST", "DEPLOY_TRIGGER_TOKEN", "DEPLOY_ACCESS_TOKEN"].map((name) => [name, name]),
      ),
      notes: ["A re-run follows the same pipeline. Check the variables that your pipeline reads."],
    },
  ],
  byHand: {
    "e2e-test": REVIEW_TESTS,
    "gh-e2e-test": REVIEW_TESTS,
    java_dependency_review:
      "The dependency-review template takes its place, started by your pull request workflow's run.",
  },
};
