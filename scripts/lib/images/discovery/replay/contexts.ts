// What a workflow's expressions see of a sample event.
import { isRecord } from "../../../core/files/data.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import { type Contexts, mapTexts, partlyKnown, withOthers } from "../../../projects/workflows/expressions.ts";
import { isPullRequest, type Trigger } from "../../specs/trigger.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import { manualInputsOf } from "./manual-inputs.ts";
import { SAMPLE } from "./sample-values.ts";
import { symbolFor } from "./symbols.ts";

const ACTOR = "octocat";
const KNOWN_ONLY_IN_A_RUN = ["actor_id", "repository_id", "repository_owner_id", "workflow_ref", "workflow_sha"];

/** What the end of a push's run says of that run, unless the facts say otherwise. */
export function endedRun({ commit, repository, defaultBranch }: Trigger, facts = {}): Record<string, unknown> {
  return {
    conclusion: "success",
    event: "push",
    head_branch: defaultBranch,
    head_sha: commit,
    head_repository: { full_name: repository, fork: false },
    head_commit: { id: commit, message: "A change" },
    pull_requests: [],
    ...facts,
  };
}

function payloadOf(trigger: Trigger, inputs: Record<string, unknown>): Record<string, unknown> {
  const { event, ref, commit: sha, repository, defaultBranch } = trigger;
  const repo = { full_name: repository, fork: false };
  if (isPullRequest(trigger)) {
    const number = Number(SAMPLE.pullNumber);
    const head = { sha, ref: trigger.headBranch, repo };
    const base = { ref: defaultBranch, repo };
    const pull = {
      number,
      head,
      base,
      draft: false,
      merged: false,
      labels: [],
      title: "A change",
      user: { login: ACTOR },
    };
    return { action: "synchronize", number, pull_request: pull };
  }
  switch (event) {
    case "push": {
      const author = { name: ACTOR, username: ACTOR, email: `${ACTOR}@example.com` };
      const commit = {
        id: sha,
        message: "A change",
        timestamp: symbolFor("commit_date", ""),
        author,
        committer: author,
      };
      return {
        ref,
        after: sha,
        before: unknown("github.event.before"),
        head_commit: commit,
        base_ref: gitTagOf(trigger) ? `refs/heads/${defaultBranch}` : null,
      };
    }
    case "release": {
      const tag = gitTagOf(trigger);
      const date = symbolFor("date", "");
      const release = {
        tag_name: tag,
        name: tag,
        prerelease: trigger.isPrerelease,
        draft: false,
        target_commitish: defaultBranch,
        html_url: `${trigger.serverUrl}/${repository}/releases/tag/${tag}`,
        published_at: date,
        created_at: date,
      };
      return { action: "published", release };
    }
    case "workflow_run":
      return { action: "completed", workflow_run: endedRun(trigger) };
    case "workflow_dispatch":
      return { ref, inputs: Object.fromEntries(Object.entries(inputs).map(([name, value]) => [name, `${value}`])) };
    default:
      return {};
  }
}

/** A field that the samples leave out must not pass for an empty one. */
function withOpenParts(payload: Record<string, unknown>): Record<string, unknown> {
  const opened = (name: string, part: unknown) =>
    isRecord(part) && name !== "inputs" ? partlyKnown(part, `github.event.${name}`) : part;
  return Object.fromEntries(Object.entries(payload).map(([name, part]) => [name, opened(name, part)]));
}

/** Those that are written as in `vars.REGISTRY || 'ghcr.io'`. Most such are never set. */
export const settingsWithDefaults = (text: string): string[] => [
  ...new Set(text.match(/\bvars\.\w+(?= *\|\| *(?:'[^']|format\(|github\.))/g)),
];

export interface Imagined {
  document: unknown;
  /** As JSON, with all that it calls. */
  text: string;
  /** In place of parts of the event's usual payload. */
  payload: object;
  translate(text: string): string;
  /** A variable that is compared with a text may then be that text. */
  isLenient: boolean;
}

function variableIn({ text, isLenient }: Imagined, name: string): string {
  if (settingsWithDefaults(text).includes(`vars.${name}`)) return "";
  return isLenient && text.includes(`vars.${name} == '`) ? unknown(`vars.${name}`) : symbolFor("vars", name);
}

export function contextsFor(trigger: Trigger, imagined: Imagined): Contexts {
  const { document: workflow, payload, translate } = imagined;
  const { event, ref, refName, repository = "", defaultBranch } = trigger;
  const [owner, name] = repository.split("/");
  const inputs = event === "workflow_dispatch" ? mapTexts(manualInputsOf(workflow), translate) : {};
  const home = {
    name,
    full_name: repository,
    default_branch: defaultBranch,
    owner: { login: owner, name: owner },
    fork: false,
    private: false,
    html_url: `${trigger.serverUrl}/${repository}`,
    clone_url: `${trigger.serverUrl}/${repository}.git`,
    updated_at: symbolFor("date", ""),
  };
  const github = {
    event_name: event,
    event: {
      ...withOpenParts({ ...payloadOf(trigger, inputs), ...payload }),
      repository: withOthers(home, (key) => unknown(`github.event.repository.${key}`)),
      sender: { login: ACTOR },
    },
    ref,
    ref_name: refName,
    ref_type: gitTagOf(trigger) ? "tag" : "branch",
    base_ref: isPullRequest(trigger) ? defaultBranch : "",
    head_ref: trigger.headBranch ?? "",
    sha: trigger.commit,
    repository,
    repository_owner: owner,
    repositoryUrl: `git://github.com/${repository}.git`,
    // Whoever may publish under the actor's name owns the repository.
    actor: owner,
    triggering_actor: owner,
    server_url: trigger.serverUrl,
    run_number: trigger.runNumber,
    run_id: trigger.runId,
    run_attempt: "1",
    secret_source: "Actions",
    ref_protected: refName === defaultBranch,
    ...Object.fromEntries(KNOWN_ONLY_IN_A_RUN.map((key) => [key, unknown(`github.${key}`)])),
    token: symbolFor("secrets", "GITHUB_TOKEN"),
  };
  const secrets = withOthers({}, (key) => symbolFor("secrets", key));
  return { github, inputs, secrets, vars: withOthers({}, (key) => variableIn(imagined, key)) };
}
