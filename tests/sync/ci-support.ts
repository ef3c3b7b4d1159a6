import { parse } from "yaml";
import { spelled } from "./migrate-support.ts";
import { initialize } from "./support.ts";

export const OWN = ".github/workflows/ci.yml";

/** A step that is text is a script. Expressions are written as `$[ … ]`. */
export const jobWith = (steps, more) => ({
  "runs-on": "ubuntu-latest",
  ...more,
  steps: steps.map((step) => (typeof step === "string" ? { run: step } : step)),
});

export const workflowWith = (jobs, on = "pull_request") => ({ [OWN]: spelled(JSON.stringify({ on, jobs })) });

/** Each job's inputs in the CI caller that init writes. */
export async function ciJobs(files, flags) {
  const { repo, stdout, callers } = await initialize(files, [], { flags });
  const name = callers.find((each) => each.endsWith("ci"));
  const caller = name ? parse(repo.read(`.github/workflows/${name}.yaml`)) : { jobs: {} };
  const jobs = Object.fromEntries(Object.entries(caller.jobs).map(([id, job]) => [id, job.with ?? {}]));
  return { repo, stdout, name, caller, jobs };
}
