// The actions that stand around a build: those that Slipway's workflow does without, and those that only give a value.

import { posix } from "node:path";
import { parseEnv } from "node:util";
import { WORKSPACE } from "../../../projects/shell/disk.ts";
import { firstUnknown } from "../../../projects/shell/unknown.ts";
import { withOthers } from "../../../projects/workflows/expressions.ts";
import type { Outputs } from "../../../projects/workflows/followers.ts";
import { isPullRequest, type Trigger } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import type { Action } from "./build-actions.ts";
import { lastTagOf } from "./git.ts";
import { symbolFor } from "./symbols.ts";

const nothing: Action = () => ({});
const giving =
  (outputs: (inputs: Record<string, string>, trigger: Trigger) => Outputs): Action =>
  ({ inputs }, _, trigger) => ({ outputs: outputs(inputs, trigger) });

const checkout: Action = ({ inputs }, engine, trigger) => {
  if (inputs.repository && inputs.repository.toLowerCase() !== trigger.repository?.toLowerCase()) return undefined;
  engine.checkout = inputs;
  return { outputs: { commit: trigger.commit, ref: trigger.ref } };
};

const login: Action = (step, engine) => {
  const { registry = "", login_server, username = "", password = "" } = step.inputs;
  engine.ledger.signIns.push({ host: login_server ?? registry, username, password, step });
  return {};
};

function cloudSignIn(host: string, inputs: Record<string, string>): Action {
  return (step, engine) => {
    const given = Object.entries(inputs).flatMap(([ours, theirs]) =>
      step.inputs[theirs] ? [[ours, step.inputs[theirs]]] : [],
    );
    engine.ledger.signIns.push({ host, username: "", password: "", inputs: Object.fromEntries(given), step });
    return {};
  };
}

const setUpLanguage: Action = ({ uses = "", inputs }, engine) => {
  const language = uses.replace(/.*setup-/, "");
  const version = inputs[`${language}-version`];
  engine.toolchains.push(version && /^\d[\w.]*$/.test(version) ? `${language}@${version}` : language);
  return {};
};

function setUpBy(script: (inputs: Record<string, string>) => string): Action {
  return (step, engine) => {
    engine.preparations.push({ step, script: script(step.inputs), folder: "", env: {}, kind: "setup" });
    return {};
  };
}

const attest: Action = (step, engine) => {
  if (!step.inputs["subject-name"]) return undefined;
  engine.ledger.attestations.push(step);
  return {};
};

/** Slipway's plan takes their place, so each says that all has changed. */
const changedFiles: Action = ({ inputs }) => {
  const changes = JSON.stringify(inputs.filters?.match(/^[\w-]+(?=:)/gm) ?? []);
  return { outputs: withOthers({ changes }, () => "true") };
};

const dotEnv: Action = ({ inputs, job }) => {
  const typed = posix.resolve(WORKSPACE, inputs.path ?? inputs.envFile ?? inputs["env-file"] ?? ".");
  const text = job.disk.read(posix.join(typed, ".env")) ?? job.disk.read(typed);
  const env = Object.fromEntries(Object.entries(parseEnv(text ?? "")).map(([name, value = ""]) => [name, value]));
  return text === undefined ? undefined : { env, outputs: env };
};

const slugs: Action = (_, __, trigger) => {
  const [owner = "", name = ""] = trigger.repository?.split("/") ?? [];
  const ref = trigger.headBranch ?? trigger.refName;
  const values = {
    REPOSITORY: `${owner}/${name}`,
    REPOSITORY_OWNER_PART: owner,
    REPOSITORY_NAME_PART: name,
    REF: trigger.refName,
    REF_NAME: ref,
    REF_POINT: ref,
    HEAD_REF: trigger.headBranch ?? "",
  };
  const forms = Object.entries(values).flatMap(([key, value]) => [
    [`GITHUB_${key}_SLUG`, value.toLowerCase().replace(/[^\w.]/g, "-")],
    [`GITHUB_${key}_SLUG_URL`, value.toLowerCase().replace(/\W/g, "-")],
  ]);
  return {
    env: {
      ...Object.fromEntries(forms),
      GITHUB_REPOSITORY_OWNER_PART: owner,
      GITHUB_REPOSITORY_NAME_PART: name,
      GITHUB_SHA_SHORT: trigger.commit.slice(0, 8),
    },
  };
};

function branchNames({ strip_tag_prefix: prefix = "" }: Record<string, string>, trigger: Trigger): Outputs {
  const branch = isPullRequest(trigger) ? trigger.headBranch : branchOf(trigger);
  const tag = gitTagOf(trigger);
  return {
    current_branch: branch,
    ref_branch: branchOf(trigger),
    default_branch: trigger.defaultBranch,
    is_default: `${branch === trigger.defaultBranch}`,
    is_tag: `${tag !== ""}`,
    tag: tag.startsWith(prefix) ? tag.slice(prefix.length) : tag,
  };
}

function versionParts(inputs: Record<string, string>): Outputs {
  const text = inputs.input_string ?? inputs.version ?? "";
  const [fullversion, major, minor, patch, prerelease = ""] = /(\d+)\.(\d+)\.(\d+)(?:-([\w.]+))?/.exec(text) ?? [];
  return fullversion
    ? { fullversion, major, minor, patch, prerelease }
    : withOthers({}, () => firstUnknown(text) ?? "");
}

/** What the tools that release from a branch's run give, when they have made the tag or have not. */
export function releaseOutputs(tag: string): Outputs {
  const version = tag.replace(/^\D*/, "");
  const [major, minor, patch] = version.split(".");
  const values: [RegExp, unknown][] = [
    [/created$|published$|^released$/, tag ? "true" : ""],
    [/tag(_name)?$/, tag],
    [/major/, major],
    [/minor/, minor],
    [/patch/, patch],
    [/version$/, version],
  ];
  return withOthers({}, (name) => values.find(([pattern]) => pattern.test(name))?.[1] ?? "");
}

export const RELEASE_TOOL = /release-please-action|semantic-release(-action)?(@|$)|changesets\/action/;

export const HELPER_ACTIONS: [uses: RegExp, action: Action][] = [
  [/^(actions|useblacksmith)\/checkout$/, checkout],
  [/^(docker\/login-action|redhat-actions\/podman-login|azure\/docker-login)$/, login],
  [
    /^aws-actions\/configure-aws-credentials$/,
    cloudSignIn("ecr", { aws_role_arn: "role-to-assume", aws_region: "aws-region" }),
  ],
  [
    /^google-github-actions\/auth$/,
    cloudSignIn("gcp", {
      gcp_project_id: "project_id",
      gcp_workload_identity_provider: "workload_identity_provider",
      gcp_service_account: "service_account",
    }),
  ],
  [/^(actions\/setup-(node|go|java|python)|shivammathur\/setup-php)$/, setUpLanguage],
  [/^oven-sh\/setup-bun$/, setUpBy((inputs) => `npm install --global bun@${inputs["bun-version"] ?? "latest"}`)],
  [/^astral-sh\/setup-uv$/, setUpBy(() => "pipx install uv")],
  [/^(arduino|go-task)\/setup-task$/, setUpBy(() => "npm install --global @go-task/cli")],
  [
    /^(ko-build|imjasonh)\/setup-ko$/,
    (_, __, { repository }) => ({ env: { KO_DOCKER_REPO: `ghcr.io/${repository}`.toLowerCase() } }),
  ],
  [/^actions\/attest(-build-provenance)?$/, attest],
  [/^(dorny\/paths-filter|tj-actions\/changed-files)$/, changedFiles],
  [/dotenv|export-env-action/, dotEnv],
  [/github-slug-action$/, slugs],
  [/^tj-actions\/branch-names$/, giving(branchNames)],
  [
    /change-string-case|string-case/,
    giving(({ string = "" }) => ({ lowercase: string.toLowerCase(), uppercase: string.toUpperCase() })),
  ],
  [/get-(previous|latest)-tag$|action-get-tag$/, giving((_, trigger) => ({ tag: lastTagOf(trigger) }))],
  [
    /get-version-action$/,
    giving((_, { refName }) => ({ version: refName, "version-without-v": refName.replace(/^v/, "") })),
  ],
  [/parse-semver|semver-parser|version-parser/, giving(versionParts)],
  [/short-sha$/, giving(({ length = "7" }, { commit }) => ({ sha: commit.slice(0, Number(length)) }))],
  [
    /get-current-time$/,
    giving(({ format = "" }) => ({ time: symbolFor("date", ""), formattedTime: symbolFor("date", format) })),
  ],
  [
    /setup-(qemu|buildx|docker|compose)-action$|ghaction-docker-buildx$|setup-docker-builder$|^depot\/setup-action$|nscloud-setup|cosign-installer$|setup-crane$|regctl-installer$/,
    nothing,
  ],
  [
    /^actions\/cache|rust-cache$|cache-dance$|harden-runner$|free-disk-space|maximize-build-space|github-runtime$|^pnpm\/action-setup$|setup-gradle$|setup-gcloud$|rust-toolchain$/,
    nothing,
  ],
];
