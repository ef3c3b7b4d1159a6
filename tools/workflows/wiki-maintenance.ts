import wikiBranch from "../../scripts/wiki-branch.ts";
import { expr, job, run, token, when, workflow } from "./parts/basics.ts";
import { isClosing, isEvent } from "./parts/events.ts";

const { publish, remove, prune } = wikiBranch.commands;

const isMergedIntoDefault = expr`github.event.pull_request.merged &&
  github.event.pull_request.base.ref == github.event.repository.default_branch`;

export default workflow(import.meta, {
  name: "Wiki maintenance",
  about: "Publishes a merged pull request's wiki preview, and deletes the previews of closed ones.",
  jobs: () => [
    job("maintain", {
      name: "Publish and clean up",
      timeout: 15,
      permissions: { contents: "write", "pull-requests": "read" },
      steps: [
        when(isMergedIntoDefault, run(publish, { token })),
        when(isClosing, run(remove, { token })),
        when(expr`${isEvent("schedule")} || ${isEvent("workflow_dispatch")}`, run(prune, { token })),
      ],
    }),
  ],
});
