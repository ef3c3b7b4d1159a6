import { dryRun, flag, ref, text } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";

const source = text("The repository that Slipway is taken from. By default the one in use, or this copy's origin.", {
  placeholder: "OWNER/REPO",
});
const pin = {
  source,
  ref: ref("The commit or tag to pin. By default the one in use, or this copy's commit."),
  "dry-run": dryRun,
};
const offline = flag("Fetch no workflow or action that the repository calls in another one.");
const written = "A list of the files that were written.";

export default await defineVerbs(import.meta, {
  description: "Set a repository up to call Slipway, keep its pins current, and find mistakes offline.",
  commands: {
    init: command({
      description: "Write the callers that fit this repository, and an images file for what it builds.",
      inputs: {
        ...pin,
        offline,
        verify: flag("Then run the checks once on this machine, which runs the project's own commands."),
      },
      outputs: { written },
      run: async (options) => (await import("./lib/sync/init.ts")).install(undefined, options),
    }),
    add: command({
      description: "Write one caller.",
      inputs: {
        name: {
          ...text("The template; the flag's name may be left out.", { required: true, placeholder: "NAME" }),
          positional: true,
        },
        ...pin,
        offline,
      },
      outputs: { written },
      run: async (options) => (await import("./lib/sync/init.ts")).install(options.name, options),
    }),
    update: command({
      description: "Move every pin of Slipway, and change nothing else.",
      inputs: {
        ...pin,
        ref: ref("The commit or tag to move to. By default this copy's commit."),
        check: flag("Change nothing, and fail if a pin would move."),
      },
      outputs: { changed: "A list of the files whose pins differ." },
      run: async (options) => (await import("./lib/sync/update.ts")).update(options),
    }),
    migrate: command({
      description: "Rewrite each call of a system that Slipway replaces, and say what is left to do.",
      inputs: pin,
      outputs: {
        changed: "A list of the files that were rewritten.",
        left: "A list of the calls that have no counterpart.",
      },
      run: async (options) => (await import("./lib/sync/migration/migrate.ts")).migrate(options),
    }),
    doctor: command({
      description: "Find what would fail at start-up on GitHub, or in an image's build.",
      inputs: { source },
      outputs: { findings: "How many there are." },
      run: async (options) => (await import("./lib/sync/doctor.ts")).doctor(options),
    }),
  },
});
