// The actions that stand around a build, which Slipway's workflow has too or does without.

import { withOthers } from "../../../projects/workflows/expressions.ts";
import type { Action } from "./build-actions.ts";
import { symbolFor } from "./symbols.ts";

const nothing: Action = () => ({});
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

/** The variable that stands in for an account which no workflow spells out. */
export const AWS_ACCOUNT = "ECR_ACCOUNT_ID";

/** A private registry's host is made of the account and the region, which the role tells. */
const ecrLogin: Action = ({ inputs, job }, { ledger }) => {
  if (inputs["registry-type"] === "public") return { outputs: { registry: "public.ecr.aws" } };
  const assumed = ledger.signIns.findLast(({ host, step }) => host === "ecr" && step.job === job);
  const { aws_role_arn = "", aws_region = "" } = assumed?.inputs ?? {};
  const account = inputs.registries ?? /::(\w+):role/.exec(aws_role_arn)?.[1];
  if (!aws_region) return undefined;
  return { outputs: { registry: `${account ?? symbolFor("vars", AWS_ACCOUNT)}.dkr.ecr.${aws_region}.amazonaws.com` } };
};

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

/** A prepare is given the package manager that the root names. One in a folder further down has to be installed. */
const setUpPnpm: Action = (step, engine, trigger) => {
  const isNamedByRoot = step.job.disk.tree.has("pnpm-lock.yaml");
  const install = setUpBy(({ version = "latest" }) => `npm install --global pnpm@${version}`);
  return isNamedByRoot ? {} : install(step, engine, trigger);
};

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

export const HELPER_ACTIONS: [uses: RegExp, action: Action][] = [
  [/^(actions|useblacksmith)\/checkout$/, checkout],
  [/^(docker\/login-action|redhat-actions\/podman-login|azure\/docker-login)$/, login],
  [
    /^aws-actions\/configure-aws-credentials$/,
    cloudSignIn("ecr", { aws_role_arn: "role-to-assume", aws_region: "aws-region" }),
  ],
  [/^aws-actions\/amazon-ecr-login$/, ecrLogin],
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
  [/^pnpm\/action-setup$/, setUpPnpm],
  [/^astral-sh\/setup-uv$/, setUpBy(() => "pipx install uv")],
  [/^(arduino|go-task)\/setup-task$/, setUpBy(() => "npm install --global @go-task/cli")],
  [
    /^(ko-build|imjasonh)\/setup-ko$/,
    (_, __, { repository }) => ({ env: { KO_DOCKER_REPO: `ghcr.io/${repository}`.toLowerCase() } }),
  ],
  [/^actions\/attest(-build-provenance)?$/, attest],
  [/^(dorny\/paths-filter|tj-actions\/changed-files)$/, changedFiles],
  [
    /setup-(qemu|buildx|docker|compose)-action$|ghaction-docker-buildx$|setup-docker-builder$|^depot\/setup-action$|nscloud-setup|cosign-installer$|setup-crane$|regctl-installer$/,
    nothing,
  ],
  [
    /^actions\/cache|rust-cache$|cache-dance$|harden-runner$|free-disk-space|maximize-build-space|github-runtime$|setup-gradle$|setup-gcloud$|rust-toolchain$/,
    nothing,
  ],
];
