import imageCleanup from "../../scripts/image-cleanup.ts";
import { inputsOf, job, run, token, workflow } from "./parts/basics.ts";
import { runner } from "./parts/workflow.ts";

export default workflow(import.meta, {
  name: "Image clean-up",
  about: "Deletes untagged versions from GitHub's container registry, unless something kept refers to them.",
  inputs: {
    ...inputsOf(imageCleanup, "packages", "min_age_days", "expire_tags_days", "registry", "dry_run"),
    runs_on: runner,
  },
  jobs: ({ inputs }) => [
    job("clean", {
      name: "Delete untagged versions",
      "runs-on": inputs.runs_on,
      timeout: 60,
      permissions: { contents: "read", packages: "write" },
      steps: [run(imageCleanup, { ...inputs, token })],
    }),
  ],
});
