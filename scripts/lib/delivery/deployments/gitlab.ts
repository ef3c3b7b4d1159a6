// https://docs.gitlab.com/api/pipeline_triggers/ and https://docs.gitlab.com/api/pipelines/
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { originOf, refusal, request, requestJson } from "../../core/system/http.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { poll, retryUnitMs } from "../../core/system/retry.ts";

const KEY = "SLIPWAY_DEPLOY_KEY";
/** GitHub re-runs nothing older. */
const RERUN_MS = 30 * 24 * 3_600_000;
const ALLOW_VARIABLES =
  'New projects allow them to no one. Change "Minimum role to use pipeline variables" in Settings > CI/CD > Variables.';
const ENDS = ["success", "failed", "canceled", "skipped"];

interface Options {
  host: string;
  gitlabProjectId: string;
  ref?: string;
  environmentName: string;
  variables: Record<string, string>;
  triggerToken?: string;
  accessToken?: string;
  key?: string;
  timeoutMinutes: number;
  dryRun: boolean;
}

interface Pipeline {
  id: number;
  status: string;
  web_url: string;
}

type Read = <Reply>(path: string) => Promise<Reply>;

/** GitLab has no idempotency key, so ours travels as a variable. */
async function findPipeline(read: Read, ref: string, key: string, sinceMs: number): Promise<Pipeline | undefined> {
  const query = new URLSearchParams({
    ref,
    source: "trigger",
    updated_after: new Date(Date.now() - sinceMs).toISOString(),
    per_page: "20",
  });
  for (let page = 1; ; page++) {
    const pipelines = await read<Pipeline[]>(`/pipelines?${query}&page=${page}`);
    const variables = await mapLimited(pipelines, 4, ({ id }) =>
      read<{ key: string; value: string }[]>(`/pipelines/${id}/variables`),
    );
    const found = pipelines.find((_, at) => variables[at]?.some((each) => each.key === KEY && each.value === key));
    if (found || !pipelines.length) return found;
  }
}

/** Sent once. When the answer is lost, the pipeline is looked for, never asked for again. */
async function trigger(
  api: string,
  body: URLSearchParams,
  find: () => Promise<Pipeline | undefined>,
): Promise<Pipeline> {
  const response = await request(`${api}/trigger/pipeline`, {
    method: "POST",
    body,
    retries: 0,
    timeoutMs: 90_000,
  }).catch(() => undefined);
  if (response?.ok) return (await response.json()) as Pipeline;
  if (response && response.status < 500) {
    const failure = await refusal(response, "trigger the pipeline");
    throw /pipeline variables/i.test(failure.message) ? new Failure(`${failure.message} ${ALLOW_VARIABLES}`) : failure;
  }
  const found = await poll(60 * retryUnitMs(), find);
  if (!found) throw new Failure("GitLab did not answer the trigger, and shows no pipeline for it. Run this again.");
  return found;
}

/** The runner drops a job's output that contains a secret, as the server's name often is. It does not see through escapes. */
function outputsOf(status: string, url: string) {
  const escaped = url.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return { status, "pipeline-url": url, "pipeline-url-json": `"${escaped}"` };
}

export async function deploy({ triggerToken, accessToken, environmentName, ...options }: Options) {
  if (!accessToken || !triggerToken)
    throw new UsageError(
      "Set SLIPWAY_TRIGGER_TOKEN and SLIPWAY_ACCESS_TOKEN: one starts the pipeline, the other follows it.",
    );
  const api = `${originOf(options.host)}/api/v4/projects/${encodeURIComponent(options.gitlabProjectId)}`;
  const read: Read = (path) =>
    requestJson(`read the GitLab project's ${path.split("?")[0] || "settings"}`, `${api}${path}`, {
      headers: { authorization: `Bearer ${accessToken}` },
    });
  // Even when the ref is given: a token that cannot follow the pipeline shows before one starts.
  const { default_branch } = await read<{ default_branch: string }>("");
  const ref = options.ref ?? default_branch;
  if (options.dryRun) return { outputs: outputsOf("", ""), report: `Would trigger ${ref} for ${environmentName}.` };

  const { GITHUB_REPOSITORY, GITHUB_RUN_ID, GITHUB_RUN_ATTEMPT } = process.env;
  const variables = { ENVIRONMENT_NAME: environmentName, ...options.variables };
  const identity = [
    options.key ?? (GITHUB_RUN_ID ? [GITHUB_REPOSITORY, GITHUB_RUN_ID] : crypto.randomUUID()),
    Object.entries(variables).sort(),
  ];
  const key = Bun.SHA256.hash(JSON.stringify(identity), "hex");
  const mayExist = options.key || (GITHUB_RUN_ID && GITHUB_RUN_ATTEMPT !== "1");
  const earlier = mayExist ? await findPipeline(read, ref, key, RERUN_MS) : undefined;
  const body = new URLSearchParams({ token: triggerToken, ref });
  for (const [name, value] of Object.entries({ ...variables, [KEY]: key })) body.set(`variables[${name}]`, value);
  const { id, web_url } = earlier ?? (await trigger(api, body, () => findPipeline(read, ref, key, 3_600_000)));
  log.info(`${earlier ? "Following the earlier" : "Started"} ${web_url}`);

  let status = "";
  const ended = await poll(options.timeoutMinutes * 60_000, async () => {
    const now = (await read<Pipeline>(`/pipelines/${id}`)).status;
    if (now !== status) log.info(now);
    status = now;
    return ENDS.includes(status) || undefined;
  });
  const report = ended
    ? `${environmentName}: the pipeline's result is ${status}. ${web_url}`
    : `${environmentName}: the pipeline is still ${status} after ${options.timeoutMinutes} minutes, and goes on. ${web_url}`;
  if (status !== "success") log.error(`${report} A re-run follows this same pipeline, so retry it in GitLab first.`);
  return { outputs: outputsOf(status, web_url), report, summary: () => report, failed: status !== "success" };
}
