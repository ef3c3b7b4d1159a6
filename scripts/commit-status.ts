import { UsageError } from "./lib/core/messages/errors.ts";
import { choice, dryRun, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { serverUrl } from "./lib/core/system/environment.ts";

export default await defineScript(import.meta, {
  description: "Record a job's result as a commit status, since a dispatched run's checks count for no pull request.",
  token: "Writes the status.",
  inputs: {
    context: text("The required check's name.", { required: true, placeholder: "NAME" }),
    result: choice("The job's result. Only success passes.", ["success", "failure", "cancelled", "skipped"], {
      required: true,
    }),
    sha: text("The commit. By default the run's.", { placeholder: "SHA" }),
    "dry-run": dryRun,
  },
  outputs: {},
  async run({ context, result, sha = process.env.GITHUB_SHA, dryRun }) {
    if (!sha) throw new UsageError("Name the commit with --sha.");
    const { api, repo, slug } = await (await import("./lib/hosts/github/client.ts")).connect("set the status");
    const [state, run] = [result === "success" ? "success" : "failure", process.env.GITHUB_RUN_ID] as const;
    const target_url = run && `${serverUrl()}/${slug}/actions/runs/${run}`;
    if (!dryRun) await api.repos.createCommitStatus({ ...repo, sha, context, state, target_url });
    return { outputs: {}, report: `${context} ${dryRun ? "would be" : "is"} ${state} on ${sha.slice(0, 7)}.` };
  },
});
