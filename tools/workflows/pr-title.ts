import prTitle from "../../scripts/pr-title.ts";
import { inputsOf, job, run, token, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Title",
  about: "Fails unless the pull request's title is a Conventional Commit.",
  inputs: inputsOf(prTitle, "types"),
  jobs: ({ inputs }) => [
    job("pr-title", {
      name: "Title",
      timeout: 10,
      permissions: { contents: "read", "pull-requests": "read" },
      steps: [run(prTitle, { ...inputs, token })],
    }),
  ],
});
