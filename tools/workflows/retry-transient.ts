import retryTransient from "../../scripts/retry-transient.ts";
import { expr, inputsOf, job, run, token, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Retry",
  about: "Re-runs a run's failed jobs once, if every one failed on a known transient fault.",
  inputs: inputsOf(retryTransient, "signatures"),
  jobs: ({ inputs }) => [
    job("retry-transient", {
      name: "Retry",
      if: expr`github.event.workflow_run.conclusion == 'failure' && github.event.workflow_run.run_attempt == 1`,
      timeout: 10,
      permissions: { actions: "write", contents: "read" },
      steps: [run(retryTransient, { ...inputs, token })],
    }),
  ],
});
