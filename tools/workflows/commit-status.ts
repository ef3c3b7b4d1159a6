import commitStatus from "../../scripts/commit-status.ts";
import { inputsOf, job, run, token, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Commit status",
  about: "Records a job's result as a commit status, since a dispatched run's checks count for no pull request.",
  inputs: inputsOf(commitStatus, "context", "result"),
  jobs: ({ inputs }) => [
    job("status", {
      name: "Status",
      timeout: 5,
      permissions: { contents: "read", statuses: "write" },
      steps: [run(commitStatus, { ...inputs, token })],
    }),
  ],
});
