import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";
import { GitHub } from "../../support/github/server.ts";
import { tokenFor } from "../../support/github/tokens.ts";
import { execute } from "../../support/run.ts";
import { folderWith } from "../../support/scratch.ts";
import { actions, reusable, templates, thirdPartySteps } from "../../support/workflows.ts";
import { hosted, RECORDING_SHELL, startUpFailure, trustIn } from "./hosted.ts";
import { requireLoopbackOnly } from "./isolation.ts";
import { commitSource } from "./source.ts";

const RUNNERS = ["ubuntu-latest", "ubuntu-24.04", "ubuntu-24.04-arm"];

/** The template, with the inputs and secrets that a user would fill in given to each job that calls Slipway. */
export function template(name, inputs, secrets) {
  const workflow = parse(templates.find((file) => file.name === name).text);
  for (const job of Object.values(workflow.jobs).filter(({ uses }) => uses)) {
    if (inputs) job.with = { ...job.with, ...inputs };
    if (secrets) job.secrets = { ...job.secrets, ...secrets };
  }
  return stringify(workflow, { lineWidth: 0 });
}

/** The caller, on other events than its own. */
export const triggeredBy = (on, workflow) => stringify({ ...parse(workflow), on }, { lineWidth: 0 });

/** `--local-repository` flags that put a stand-in in the place of every third-party action. */
function standInFlags() {
  const folders = new Map();
  for (const { uses } of thirdPartySteps) {
    const [, name, repository, inside, ref] = /^(([^/]+\/[^/]+)(.*))@(.+)$/.exec(uses);
    folders.set(`${repository}@${ref}`, {
      ...folders.get(`${repository}@${ref}`),
      [`${inside}/action.yml`]: { name, description: name, runs: { using: "node20", main: "main.cjs" } },
      [`${inside}/main.cjs`]: `require("${import.meta.dir}/../stand-ins/run.cjs")("${name}");`,
    });
  }
  return [...folders].map(([uses, files]) => `--local-repository=${uses}=${folderWith(files)}`);
}

/** The local GitHub, with Slipway published on it as OWNER/slipway@REF, and act for its runners. */
export class Runner extends GitHub {
  /** What the repository's App is installed with. */
  appPermissions = { actions: "write", contents: "write", "pull-requests": "write" };
  /** An Actions policy allows pull_request_target, which a public repository needs. */
  allowsPullRequestTarget = false;
  #fill;

  /** With `knowsItself: false` the job context is as act and Enterprise Server leave it: empty. */
  constructor({ knowsItself = true } = {}) {
    super();
    requireLoopbackOnly();
    this.source = commitSource();
    this.source.branch("REF").publish(this.addRepository("OWNER/slipway"));
    this.publicRepositories.add("OWNER/slipway");
    const fill = (text) =>
      text
        .replaceAll("job.workflow_repository", "'OWNER/slipway'")
        .replaceAll("job.workflow_sha", `'${this.source.sha()}'`);
    this.#fill = knowsItself ? fill : String;
    for (const { path, text } of actions)
      this.source.write({ [path]: text.replace("shell: bash", `shell: ${RECORDING_SHELL}`) });
    this.standIns = standInFlags();
  }

  #refusal(caller, { name }) {
    const isBlocked =
      name === "pull_request_target" && this.publicRepositories.has(this.slug) && !this.allowsPullRequestTarget;
    return isBlocked ? "No Actions policy allows pull_request_target." : startUpFailure(caller);
  }

  async act(workflow, event, { env, secrets, vars, identity } = {}) {
    const { name, ref = "refs/heads/main", payload = {} } = event;
    const [caller, trust] = [parse(workflow), trustIn(event, this.slug)];
    const refusal = this.#refusal(caller, event);
    if (refusal) return { code: 1, log: refusal, lines: [], jobs: {}, calls: [] };

    const isPrivate = !this.publicRepositories.has(this.slug);
    const repository = {
      name: this.slug.split("/")[1],
      full_name: this.slug,
      default_branch: "main",
      private: isPrivate,
    };
    const called = Object.fromEntries(
      reusable.map(({ path, data }) => [path, this.#fill(hosted(data, trust, identity))]),
    );
    this.source.write(called);
    const files = folderWith({ "event.json": { repository, ...payload }, calls: "" });
    // act looks for a nested `./.github/workflows/x` in the caller's folder.
    const cwd = this.remote
      .checkout(ref)
      .write({ ...called, ".github/workflows/caller.yaml": hosted(caller, trust, identity) });
    const variables = {
      ...this.env,
      GITHUB_TOKEN: undefined,
      GITHUB_REF: ref,
      GITHUB_REF_NAME: ref.replace(/^refs\/\w+\//, ""),
      GITHUB_REF_TYPE: ref.startsWith("refs/tags/") ? "tag" : "branch",
      SHA_REF: cwd.sha(),
      STAND_IN_CALLS: join(files, "calls"),
      STAND_IN_APP: tokenFor("app", this.appPermissions),
      STAND_IN_STORE: files,
      ...env,
    };
    const flags = (flag, values = {}) =>
      Object.entries(values).flatMap(([key, value]) => (value ? `${flag}=${key}=${value}` : []));
    const { code, stdout, stderr } = await execute(
      [
        ...["act", name, "--workflows=.github/workflows/caller.yaml", `--eventpath=${files}/event.json`, "--json"],
        ...[
          "--no-cache-server",
          "--artifact-server-addr=127.0.0.1",
          "--no-skip-checkout",
          "--container-daemon-socket=-",
        ],
        ...[`--action-cache-path=${files}/cache`, `--local-repository=OWNER/slipway@REF=${this.source.folder}`],
        ...RUNNERS.map((label) => `--platform=${label}=-self-hosted`),
        `--actor=${payload.sender?.login ?? "maintainer"}`,
        ...this.standIns,
        ...flags("--env", variables),
        ...flags("--secret", { GITHUB_TOKEN: "not-a-token", ...(trust.hasSecrets && secrets) }),
        ...flags("--var", vars),
      ],
      {
        cwd,
        env: { ACT_DISABLE_VERSION_CHECK: "1", XDG_CONFIG_HOME: files, DOCKER_HOST: `unix://${files}/none.sock` },
      },
    );
    const records = (text) => text.split("\n").flatMap((line) => (line.startsWith("{") ? JSON.parse(line) : []));
    const events = records(`${stdout}\n${stderr}`);
    return {
      code,
      log: `${events.map(({ jobID, msg }) => `[${jobID}] ${msg.trimEnd()}`).join("\n")}\n${stderr.replace(/^\{.*\n/gm, "")}`,
      /** What the steps printed. */
      lines: events.filter((event) => event.raw_output).map(({ msg }) => msg.trimEnd()),
      /** The result of each job that ran, by its id; the last one of a matrix. */
      jobs: Object.fromEntries(
        events.filter(({ jobResult }) => jobResult).map(({ jobID, jobResult }) => [jobID, jobResult]),
      ),
      /** How many runners were taken. */
      started: events.filter(({ msg }) => msg.includes("Run Set up job")).length,
      calls: records(readFileSync(join(files, "calls"), "utf8")),
    };
  }

  /** The same, for a run that has to be green. */
  async green(...args) {
    const run = await this.act(...args);
    if (run.code !== 0) throw new Error(`The run failed:\n${run.log}`);
    return run;
  }
}
