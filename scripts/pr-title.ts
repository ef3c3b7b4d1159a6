import { list, pullRequest as pr, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

const TYPES = ["feat", "fix", "perf", "refactor", "docs", "test", "build", "ci", "chore", "style", "revert"];

export default await defineScript(import.meta, {
  description: "Fail unless the pull request's title is a Conventional Commit, and suggest one.",
  token: "Reads the current title, and a lone commit's subject.",
  inputs: {
    title: text("Check this instead of the pull request's."),
    pr,
    types: list("The allowed types.", { default: TYPES.join("\n") }),
  },
  outputs: { suggestion: "A title that would pass; empty when this one does." },
  run: async (options) => (await import("./lib/pulls/title.ts")).checkTitle(options),
});
