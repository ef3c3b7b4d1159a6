import { dryRun, path } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { file } from "./lib/releases/changelog/inputs.ts";

const files = {
  config: path("Lists the components. The default is also looked for in the root.", {
    default: ".github/release-please-config.json",
  }),
  manifest: path("Holds their versions. The default is also looked for as .release-please-manifest.json.", {
    default: ".github/release-please-manifest.json",
  }),
};
const releases = "A list of {component, previous, version, tag}.";

export default await defineVerbs(import.meta, {
  description: "Version and release each component of a repository on its own.",
  token: "Fetches history and tags; for prepare and publish, also writes.",
  commands: {
    plan: command({
      description: "List the components that are due, and their versions.",
      inputs: files,
      outputs: { releases, "has-releases": "Whether that list has an entry." },
      run: async (options) => (await import("./lib/releases/components/plan.ts")).plan(options),
    }),
    prepare: command({
      description: "Open or update the one release pull request.",
      inputs: { ...files, ...file, remote, "dry-run": dryRun },
      outputs: { releases, "pull-request-url": "The pull request's address." },
      run: async (options) => (await import("./lib/releases/components/prepare.ts")).prepare(options),
    }),
    publish: command({
      description: "Tag and release every version in the manifest that is not yet, and move the floating tags.",
      inputs: { ...files, remote, "dry-run": dryRun },
      outputs: { releases },
      run: async (options) => (await import("./lib/releases/components/publish.ts")).publish(options),
    }),
  },
});
