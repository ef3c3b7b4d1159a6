import { flag, integer, limit, secretPairs, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { checkList, language, pythonVersions, workingDirectory } from "./lib/projects/toolchains/inputs.ts";

const inPlaceOf = (what: string) => text(`Runs in place of the usual ${what}.`, { placeholder: "COMMAND" });

export default await defineScript(import.meta, {
  description: "Install the project from its lockfile, and run its checks.",
  checkout: "event",
  inputs: {
    ...workingDirectory,
    language,
    checks: checkList("The checks to run.", "format,lint,typecheck,test,build"),
    skip: checkList("Checks to leave out."),
    install: flag("Install first.", { default: true }),
    "install-command": inPlaceOf("install"),
    "format-command": inPlaceOf("format check"),
    "lint-command": inPlaceOf("lint"),
    "typecheck-command": inPlaceOf("type check"),
    "test-command": inPlaceOf("tests"),
    "build-command": inPlaceOf("build"),
    ...pythonVersions,
    "min-coverage": integer("For PHP, the percentage of lines that the tests must cover."),
    "max-outdated": limit("For PHP's dependencies check, how many may be outdated; -1 only reports."),
    env: secretPairs("More variables for the checks."),
  },
  outputs: { language: "The project's language.", failed: "A list of the checks that failed." },
  run: async (options) => (await import("./lib/projects/toolchains/run-checks.ts")).runChecks(options),
});
