import projectBoard from "../../scripts/project-board.ts";
import { expr, input, inputsOf, job, run, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Project board",
  about: "Moves issues and pull requests across a Projects board.",
  inputs: {
    project: input(
      "The board's number or address, or first for the owner's first open one by title. By default the variable PROJECT.",
    ),
    ...inputsOf(projectBoard, "stage", "status-field", "statuses", "release-branch-prefix"),
  },
  secrets: {
    "project-token": "Writes to the project, issues and pull requests. The workflow token cannot reach Projects.",
  },
  jobs: ({ inputs, secrets }) => [
    job("project-board", {
      name: "Project board",
      if: expr`github.event_name != 'pull_request_review' || github.actor != 'dependabot[bot]'`,
      timeout: 10,
      steps: [
        run(projectBoard, {
          ...inputs,
          token: secrets["project-token"],
          project: expr`${inputs.project} || vars.PROJECT`,
        }),
      ],
    }),
  ],
});
