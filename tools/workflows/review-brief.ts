import reviewBrief from "../../scripts/review-brief.ts";
import { inputsOf, job, run, token, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Review brief",
  about: "Keeps a comment that tells reviewers which surfaces a pull request touches.",
  inputs: inputsOf(reviewBrief, "pull-request-number"),
  jobs: ({ inputs }) => [
    job("review-brief", {
      name: "Review brief",
      timeout: 10,
      permissions: { contents: "read", "pull-requests": "write" },
      steps: [run(reviewBrief, { ...inputs, token })],
    }),
  ],
});
