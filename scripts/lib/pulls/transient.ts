import { UsageError } from "../core/messages/errors.ts";
import { columns } from "../core/messages/words.ts";
import { readEvent } from "../core/script/event.ts";
import { connect, type GitHub, ONCE } from "../hosts/github/client.ts";

const SIGNATURES = [
  /The requested URL returned error: (5\d\d|429)/,
  /RPC failed; (HTTP 5\d\d|curl \d+)/,
  /fatal: (early EOF|the remote end hung up unexpectedly|expected flush after ref listing)/,
  /fatal: unable to access .*(Could not resolve host|Failed to connect|Connection (reset|timed out))/,
  /remote: Internal Server Error/,
  /Failed to (download action|resolve action download info).*(5\d\d|Service Unavailable|Internal Server Error|timeout)/i,
  /GitHub (answered 5\d\d to|did not answer) /,
  /The runner has received a shutdown signal/,
];

/** Further back, a fault is one that the step recovered from. */
const LAST_LINES = 12;

interface Step {
  started_at?: string | null;
  completed_at?: string | null;
}

/** The last lines of the failing step: not of an earlier step, nor the step's own script, which the log repeats. */
function failingLines(log: string, { started_at, completed_at }: Step): string[] {
  const [from, to] = [Date.parse(started_at ?? ""), Date.parse(completed_at ?? "") + 1000];
  const lines = log
    .replace(/^\ufeff/, "")
    .split(/\r?\n/)
    .flatMap((line) => {
      const [, stamp = "", text = ""] = /^(\d{4}-\S+Z) (.*)/.exec(line) ?? [];
      return Date.parse(stamp) >= from && Date.parse(stamp) < to ? text : [];
    });
  // Steps' times are in whole seconds, so a neighbour's lines may be among these.
  const failure = lines.slice(0, lines.findLastIndex((line) => line.startsWith("##[error]")) + 1);
  const start = failure.findLastIndex((line) => line.startsWith("##[group]Run "));
  return failure.slice(start < 0 ? 0 : Math.max(start, failure.indexOf("##[endgroup]", start)) + 1).slice(-LAST_LINES);
}

async function signatureOf(
  { api, repo }: GitHub,
  job: { id: number; steps?: (Step & { conclusion: string | null })[] },
  extra: string[],
) {
  const step = job.steps?.find(({ conclusion }) => conclusion === "failure");
  if (!step) return undefined;
  const { data } = await api.actions.downloadJobLogsForWorkflowRun({ ...repo, job_id: job.id });
  const log = typeof data === "string" ? data : Buffer.from(data as ArrayBuffer).toString();
  return failingLines(log, step).find(
    (line) => SIGNATURES.some((pattern) => pattern.test(line)) || extra.some((text) => line.includes(text)),
  );
}

export async function retryTransient(options: {
  runId?: number;
  signatures: string[];
  ignoreJobs: string[];
  dryRun: boolean;
}) {
  const run_id = options.runId ?? readEvent().payload.workflow_run?.id;
  if (!run_id) throw new UsageError("This is no workflow_run event. Name the run with --run-id.");
  const github = await connect("read and re-run the jobs");
  const { api, repo } = github;
  const leave = (report: string) => ({ outputs: { retried: false }, report: `Not re-run: ${report}` });
  // Read live: the event of a re-run of this very workflow still says attempt 1.
  const { data: run } = await api.actions.getWorkflowRun({ ...repo, run_id });
  if (run.run_attempt !== 1) return leave("it has been re-run already.");
  if (run.conclusion !== "failure") return leave("it has not failed.");

  const jobs = await api.paginate(api.actions.listJobsForWorkflowRun, { ...repo, run_id, per_page: 100 });
  const failed = jobs.filter(
    ({ conclusion, name }) =>
      /failure|timed_out/.test(conclusion ?? "") && !options.ignoreJobs.includes(name.split(" / ").at(-1) ?? ""),
  );
  const rows: [string, string | undefined][] = [];
  for (const job of failed) rows.push([job.name, await signatureOf(github, job, options.signatures)]);
  const listing = columns(rows.map(([name, line]) => [name, line?.slice(0, 200) ?? "no known transient fault"]));
  if (!rows.length || rows.some(([, line]) => !line)) return leave(`not every failure is transient.\n${listing}`);
  if (!options.dryRun) await api.actions.reRunWorkflowFailedJobs({ ...repo, ...ONCE, run_id });
  return {
    outputs: { retried: !options.dryRun },
    report: `${options.dryRun ? "Would re-run" : "Re-running"} the failed jobs:\n${listing}`,
  };
}
