import { dryRun, list, positive } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Re-run a run's failed jobs once, if every one failed on a known transient fault.",
  token: "Reads the jobs' logs and re-runs them.",
  inputs: {
    "run-id": positive("The run. By default the event's."),
    signatures: list("More texts that mark a fault as transient."),
    "ignore-jobs": list("Aggregate jobs, which fail only because another did.", {
      default: "Images\nChangelog Validation\nCI",
    }),
    "dry-run": dryRun,
  },
  outputs: { retried: "Whether the jobs were started again." },
  run: async (options) => (await import("./lib/pulls/transient.ts")).retryTransient(options),
});
