import { defineScript } from "./lib/core/script/script.ts";
import { ciInputs } from "./lib/projects/toolchains/inputs.ts";

export default await defineScript(import.meta, {
  description: "Install the project from its lockfile, and run its checks.",
  checkout: "event",
  inputs: ciInputs,
  outputs: { language: "The project's language.", failed: "A list of the checks that failed." },
  run: async (options) => (await import("./lib/projects/toolchains/run-checks.ts")).runChecks(options),
});
