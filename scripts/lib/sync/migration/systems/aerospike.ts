import {
  type Conversion,
  each,
  expression,
  HARDENING,
  isExpression,
  lost,
  type Mapping,
  NEEDLESS,
  platformsAs,
  type Rule,
  type System,
  type Values,
  withSubmodules,
} from "../mapping.ts";

const JFROG = { "jf-url": "https://artifact.aerospike.io" };
const OIDC = { "oidc-provider-name": "gh-aerospike", "oidc-audience": "aerospike" };
const RUNNER = { "runs-on": "ubuntu-22.04" };
const ONE_LEG = '[{"distro": "jammy", "arch": "x86_64", "build-env": "emulated=false"}]';

const needless = (...names: string[]) => each(names, NEEDLESS);
const SET_UP = lost("Set the tool up in build-script, or use the runner's.");

const COMMON: Record<string, Rule> = {
  ...needless("gh-workflows-ref", "gh-checkout-path", "jf-metadata-build-id", "publish-build-info"),
  ...needless("dotnet-version", "java-version", "java-distribution", "java-cache"),
  "setup-dotnet": SET_UP,
  "setup-java": SET_UP,
  "build-script-path": (path) => (path ? { "build-script": `bash ${path}` } : {}),
};

const SECRETS: Mapping["secrets"] = {
  "gpg-private-key": "gpg-private-key",
  "gpg-public-key": null,
  "gpg-key-pass": "gpg-passphrase",
  "es-username": "es-username",
  "es-password": "es-password",
  credential_id: "es-credential-id",
  "es-totp_secret": "es-totp-secret",
};

const SIGNING = [
  "The signed files are at the artifact's root, without unsigned-artifacts/ or nuget/, beside SHA256SUMS.",
  "A deb is checked with debsig-verify, not dpkg-sig.",
];
const DEPLOYING = [
  "Nothing is overwritten unasked, and one build-info stands in place of child builds. Compare the paths with dry-run.",
];

const BUILDING = { adapt: withSubmodules, adapts: "Submodules are fetched." };
const NO_CLI = "The build has no identity and no JFrog CLI, and publishes no build-info of its own.";
const TAGS = "The checkout has no tags. A script that runs git describe has to fetch them.";

/** They check out into a folder, and artifacts-cicd.yaml into the workspace. */
function withoutSourcePath(folder: string, given: Values): string {
  const source = RegExp.escape(`${given["gh-source-path"] ?? "local"}`);
  return folder.replace(new RegExp(`^(\\./)?${source}(/|$)`), "") || ".";
}

const withinSource: Conversion = (folder, { given }) => ({
  "working-directory": withoutSourcePath(`${folder}`, given),
});

const legsWithinSource: Conversion = (json, { given, say }) => {
  if (/"setup-\w+"\s*:\s*true/.test(`${json}`)) say("A leg's setup-… sets up nothing. Do that in its build-script.");
  const legFolder = /(?<="working-directory"\s*:\s*")[^"]*/g;
  return { "matrix-json": `${json}`.replace(legFolder, (folder) => withoutSourcePath(folder, given)) };
};

const registryOfProject: Conversion = (project, { given }) => ({
  jf_project: project,
  registry: given["jf-registry"] ?? `${given["jf-registry-base"]}/${project}${given["repo-scope"]}`,
});

const jsonAsLines: Conversion = (json, { name, say }) => {
  try {
    const lines = Object.entries(JSON.parse(`${json}`)).map((pair) => pair.join("="));
    return lines.length ? { build_args: lines.join("\n") } : {};
  } catch {
    say(`${name} is dropped. Give build_args as NAME=value lines.`);
    return {};
  }
};

export const aerospike: System = {
  title: "Aerospike shared-workflows",
  source: "aerospike/shared-workflows",
  respell(name) {
    if (name === "build-version") return "version";
    if (/^(project|build-names?|build-id|metadata-build-id|bundle-name)$/.test(name)) return `jf-${name}`;
    if (/^(artifact-(name|directory)|unsigned-artifacts|retention-days|checkout-path|source-.+)$/.test(name))
      return `gh-${name}`;
    return name === "artifactory-url" ? "jf-url" : name.replace(/^artifactory-(?=oidc)/, "");
  },
  mappings: [
    {
      from: ["reusable_artifacts-cicd"],
      to: "artifacts-cicd.yaml",
      inputs: {
        ...COMMON,
        "gh-source-path": NEEDLESS,
        "working-directory": withinSource,
        "matrix-json": legsWithinSource,
      },
      ...BUILDING,
      defaults: { ...JFROG, ...RUNNER, "matrix-json": ONE_LEG },
      secrets: SECRETS,
      notes: [
        "The source is at the workspace's root, not in local/. Two legs' different files of one name fail.",
        TAGS,
        NO_CLI,
        HARDENING,
        ...SIGNING,
        ...DEPLOYING,
      ],
    },
    {
      from: ["reusable_execute-build"],
      to: "artifacts-build.yaml",
      inputs: {
        ...COMMON,
        ...needless("jf-project", "jf-build-name", "jf-build-id", "jf-url", "oidc-provider-name", "oidc-audience"),
        version: NEEDLESS,
        "dry-run": lost("The script always runs."),
      },
      ...BUILDING,
      defaults: { ...RUNNER, "gh-source-path": "local" },
      notes: [NO_CLI, TAGS],
    },
    {
      from: ["reusable_sign-artifacts"],
      to: "artifacts-sign.yaml",
      inputs: COMMON,
      secrets: SECRETS,
      notes: [...SIGNING, "Only the artifact of exactly that name is signed, not those whose names start with it."],
    },
    {
      from: ["reusable_deploy-artifacts"],
      to: "artifacts-deploy.yaml",
      inputs: { ...COMMON, "gh-retention-days": NEEDLESS },
      defaults: { ...JFROG, "oidc-provider-name": "gh-citrusleaf", "oidc-audience": "citrusleaf" },
      notes: DEPLOYING,
    },
    {
      from: ["reusable_create-release-bundle"],
      to: "release-bundle.yaml",
      inputs: COMMON,
      defaults: { ...JFROG, ...OIDC },
    },
    {
      from: ["reusable_docker-build-deploy"],
      to: "docker.yaml",
      inputs: {
        ...COMMON,
        ...needless("jf-registry", "jf-registry-base", "repo-scope"),
        "app-version": "tag",
        "image-name": "image_name",
        file: "dockerfile",
        "jf-project": registryOfProject,
        "jf-build-name": "jf_build_name",
        "jf-url": "jf_url",
        "oidc-provider-name": "oidc_provider_name",
        "oidc-audience": "oidc_audience",
        "build-args-json": jsonAsLines,
        platforms: platformsAs("skip_arm64"),
        "versions-override": (tags, { say }) => {
          say("The image keeps the tag of app-version besides those of versions-override.");
          return { extra_tags: isExpression(tags) ? tags : `${tags}`.replaceAll(",", "\n") };
        },
      },
      defaults: {
        ...OIDC,
        "jf-registry-base": "artifact.aerospike.io",
        "repo-scope": "-docker-dev-local",
        "jf-build-name": expression("github.workflow"),
        sbom: true,
        attest: true,
      },
      set: { jf_build_id: expression("github.run_number") },
      secrets: { "build-secrets-json": "build_secrets" },
      outputs: { "image-ref": "image_ref" },
      adapt: ({ given }) =>
        given["gh-context-artifacts-json"] ? "docker.yaml puts no artifacts into the context." : {},
      notes: ["The immutable tag is the commit, not the version with the time.", HARDENING],
    },
  ],
};
