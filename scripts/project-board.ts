import { choice, dryRun, pairs, pullRequest as pr, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Move issues and pull requests across a Projects board, from Backlog to Released.",
  token: "Must be one that may write to projects, which the workflow token never can.",
  inputs: {
    project: text("The board's number or address, or first for the owner's first open one by title.", {
      placeholder: "BOARD",
    }),
    stage: choice("Move all merged work on to this, instead of following the event.", ["release-prepared", "released"]),
    pr,
    "status-field": text("The board's field for the status.", { default: "Status" }),
    statuses: pairs(
      "Your names for backlog, in-progress, in-review, ready-to-merge, merged, release-prepared and released.",
    ),
    "release-branch-prefix": text("What a release pull request's branch starts with.", { default: "release/v" }),
    "dry-run": dryRun,
  },
  outputs: { moves: "A list of what moved where." },
  run: async (options) => (await import("./lib/pulls/board/transitions.ts")).updateBoard(options),
});
