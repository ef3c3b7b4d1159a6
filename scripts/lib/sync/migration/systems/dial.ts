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

const LICENCES = "The licence check (ORT) is gone. Run it in a job of your own if you need it.";
const UNFIXED = "The scan also fails on what has no fix yet. To keep ignoring that, set it in a trivy.yaml.";
const CHECKS = { "format-checks": "format", "style-checks": "lint", "code-checks": "test" };

/** A check that may fail is not run. */
const isOff = (given: Values, check: string) =>
  `${given[`${check}-enabled`]}` === "false" ||
  [given[`${check}-bypassed`], given["bypass-checks"]].some((value) => `${value}` === "true");

const toSkip: Conversion = (value, { name, given, say }) => {
  if (isExpression(value)) say(`${name} is dropped. Put its condition into skip.`);
  const off = Object.entries(CHECKS).flatMap(([check, ours]) => (isOff(given, check) ? ours : []));
  return off.length ? { skip: off.join(",") } : {};
};

const toScan: Conversion = (severities, { given }) => (isOff(given, "trivy") ? {} : { scan: severities });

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
  ...each(["ort-enabled", "ort-bypassed", "ort-version", "ort-config-repository", "ort-config-revision"], NEEDLESS),
  ...each(
    ["trivy-enabled", "trivy-bypassed", "trivy-severity-for-sarif", "trivy-limit-severities-for-sarif"],
    NEEDLESS,
  ),
  ...each(["node-version", "java-version", "python-version"], (version, { given }) =>
    given["code-checks-python-versions"] ? {} : { versions: version },
  ),
  "code-checks-python-versions": "versions",
  "poetry-version": lost("The latest Poetry is installed. Pin another in install-command."),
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
    defaults: { "code-checks-python-versions": '["3.8", "3.9", "3.10", "3.11"]' },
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
  hasImage ? UNFIXED : "Trivy's scan of the files is gone. `slipway sync add security` brings one.",
];

/** Gradle reads GitHub's Maven registry with these, in the checks and in the image's build. */
const MAVEN_SIGN_IN = `GPR_USERNAME=${expression("github.actor")}\nGPR_PASSWORD=${expression("secrets.GITHUB_TOKEN")}`;
const secretsFor = (language: string) =>
  language === "java" ? { env: MAVEN_SIGN_IN, "build-secrets": MAVEN_SIGN_IN } : {};

function mappingsOf(row: Language): Mapping[] {
  const { name, language, defaults, hasImage, hasPackage } = row;
  const scanning = { ...INPUTS, "trivy-severity": hasImage ? toScan : NEEDLESS };
  return [
    { from: [`${name}_test`], to: "ci.yaml", inputs: INPUTS, defaults, set: { language }, notes: [LICENCES] },
    {
      from: [`${name}_pr`],
      to: "ci.yaml",
      inputs: { ...scanning, "docker-build-enabled": "build-image", platforms: NEEDLESS },
      defaults: { ...defaults, ...(hasImage && { "docker-build-enabled": true, ...IMAGE }) },
      set: { language },
      setSecrets: secretsFor(language),
      notes: notesFor(row),
    },
    {
      from: [`${name}_release`],
      to: "release.yaml",
      inputs: {
        ...scanning,
        platforms: platformsAs("skip-arm64"),
        "primary-branch-pattern": toBranch("development-branch", /^\^([\w/-]+)\$$/),
        "release-branch-pattern": toBranch("release-branch-prefix", /^\^([\w/-]+)\[0-9\]/),
      },
      defaults: { ...defaults, ...(hasImage && IMAGE) },
      set: {
        language,
        ...(language === "node" && { "candidate-dist-tag": "{line}-rc" }),
        ...(!hasPackage && { "publish-enabled": false }),
        ...(hasImage
          ? { "extra-registries": `docker.io/${expression("github.repository_owner")}` }
          : { "docker-build-enabled": false }),
      },
      secrets: {
        ACTIONS_BOT_TOKEN: null,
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
        "What the workflow's own token pushes starts no other workflow. For tags, set app-client-id; for registry_package, registry-username and registry-password.",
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
    { from: ["pr-title-check"], to: "pr-title.yaml", secrets: { ACTIONS_BOT_TOKEN: null } },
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
  byHand: Object.fromEntries(
    ["e2e-test", "gh-e2e-test"].map((name) => [name, "review-env.yaml runs such tests against a review environment."]),
  ),
};
