import changeset from "../../scripts/changeset.ts";
import { job, run, token, workflow } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";

export default workflow(import.meta, {
  name: "Changeset check",
  about: "Requires a changeset from each pull request that changes a package. It runs none of the pull request's code.",
  jobs: () => [
    job("check", {
      name: "Require changeset",
      timeout: 15,
      permissions: { contents: "read", "pull-requests": "write" },
      steps: [checkout(), run(changeset.commands.check, { token })],
    }),
  ],
});
