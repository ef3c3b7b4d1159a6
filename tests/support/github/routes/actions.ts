import { found } from "../refusal.ts";

const runIn = (github, { run_id }) => found(github.runs.find(({ id }) => id === Number(run_id)));

export default {
  "actions/get-workflow-run"(github, { params }) {
    const { jobs, ...run } = runIn(github, params);
    return run;
  },

  "actions/list-jobs-for-workflow-run"(github, { params }) {
    const jobs = runIn(github, params).jobs.map(({ log, ...job }) => job);
    return { total_count: jobs.length, jobs };
  },

  "actions/download-job-logs-for-workflow-run": (github, { params }) =>
    new Response(github.runs.flatMap(({ jobs }) => jobs).find(({ id }) => id === Number(params.job_id)).log),

  "actions/re-run-workflow-failed-jobs"(github, { params }) {
    runIn(github, params).run_attempt++;
    return {};
  },

  "actions/list-workflow-runs"(github, { params, query }) {
    const runs = github.runs
      .filter(({ path, head_branch }) => path.endsWith(`/${params.workflow_id}`) && head_branch === query.branch)
      .filter(({ event, conclusion }) => event === query.event && (!query.status || conclusion === query.status));
    return { total_count: runs.length, workflow_runs: runs.toReversed() };
  },

  "actions/create-workflow-dispatch"(github, { params, body }) {
    found(github.remote.files("HEAD").includes(`.github/workflows/${params.workflow_id}`));
    github.dispatches.push({ workflow: params.workflow_id, ...body });
  },
};
