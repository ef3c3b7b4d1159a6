import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Run each package's codegen-drift-check, and fail if that changes or adds a file.",
  checkout: "event",
  inputs: {},
  outputs: { files: "A list of the files that differ." },
  run: async () => (await import("./lib/projects/workspaces/drift.ts")).checkDrift(),
});
