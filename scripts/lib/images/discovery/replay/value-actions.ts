// The actions that only give a value, from the event or from a file.

import { posix } from "node:path";
import { parseEnv } from "node:util";
import { unlessRefused } from "../../../core/messages/errors.ts";
import { inRepository, WORKSPACE } from "../../../projects/shell/disk.ts";
import { firstUnknown, unknown } from "../../../projects/shell/unknown.ts";
import { withOthers } from "../../../projects/workflows/expressions.ts";
import type { Outputs, Step } from "../../../projects/workflows/followers.ts";
import { type FileValue, valueIn } from "../../specs/file-values.ts";
import { isPullRequest, type Trigger } from "../../specs/trigger.ts";
import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import type { Action } from "./build-actions.ts";
import { lastTagOf } from "./git.ts";
import { symbolFor } from "./symbols.ts";

const giving =
  (outputs: (inputs: Record<string, string>, trigger: Trigger) => Outputs): Action =>
  ({ inputs }, _, trigger) => ({ outputs: outputs(inputs, trigger) });

function valueFrom({ job }: Step, file: string, way: FileValue = {}): string {
  const text = job.disk.read(posix.resolve(WORKSPACE, file));
  return unlessRefused(() => valueIn({ file, ...way }, { [file]: text })) ?? unknown(`a value in ${file}`);
}

const fileContent: Action = (step) => ({ outputs: { content: valueFrom(step, step.inputs.path ?? "") } });

const tomlField: Action = (step) => {
  const { file = "", field } = step.inputs;
  return { outputs: { value: valueFrom(step, file, { key: field }) } };
};

const packageVersion: Action = (step) => {
  const file = posix.join(step.inputs.path ?? "", "package.json");
  return { outputs: { "current-version": valueFrom(step, file, { key: "version" }) } };
};

/** The output assembly-version is the element AssemblyVersion, and so on. */
const dotnetVersions: Action = (step) => {
  const elementOf = (output: string) => output.replace(/(?:^|\W+)(\w)/g, (_, letter) => letter.toUpperCase());
  const versionFor = (output: string) =>
    valueFrom(step, step.inputs["proj-path"] ?? "", { match: `<${elementOf(output)}>([^<]+)<` });
  return { outputs: withOthers({}, versionFor) };
};

/** Some of them can be asked about another repository. */
const latestTag: Action = ({ inputs }, _, trigger) => {
  const asked = inputs.repository ?? (inputs.repo ? `${inputs.owner}/${inputs.repo}` : trigger.repository);
  if (asked?.toLowerCase() !== trigger.repository?.toLowerCase()) return undefined;
  const tag = lastTagOf(trigger);
  return { outputs: { tag, release: tag } };
};

const dotEnv: Action = ({ inputs, job }) => {
  const typed = posix.resolve(WORKSPACE, inputs.path ?? inputs.envFile ?? inputs["env-file"] ?? ".");
  const isFile = job.disk.tree.paths.includes(inRepository(typed) ?? "") || job.disk.written.has(typed);
  const text = job.disk.read(isFile ? typed : posix.join(typed, ".env"));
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

function conditional({ cond = "", if_true = "", if_false = "" }: Record<string, string>): Outputs {
  return { value: firstUnknown(cond) ?? (cond === "true" ? if_true : if_false) };
}

export const VALUE_ACTIONS: [uses: RegExp, action: Action][] = [
  [/^haya14busa\/action-cond$/, giving(conditional)],
  [/dotenv|export-env-action/, dotEnv],
  [/github-slug-action$/, slugs],
  [/^tj-actions\/branch-names$/, giving(branchNames)],
  [
    /change-string-case|string-case/,
    giving(({ string = "" }) => ({ lowercase: string.toLowerCase(), uppercase: string.toUpperCase() })),
  ],
  [/(get|find)-(previous|latest)-(tag|release)$|action-get-tag$/, latestTag],
  [/npm-get-version-action$/, packageVersion],
  [/^sebrollen\/toml-action$/, tomlField],
  [/^juliangruber\/read-file-action$/, fileContent],
  [/get-net-sdk-project-versions-action$/, dotnetVersions],
  [
    /find-and-replace-string$/,
    giving(({ source = "", find = "", replace = "" }) => ({ value: source.replace(find, replace) })),
  ],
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
];
