import { dryRun } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { file } from "./lib/releases/changelog/inputs.ts";
import { floatingTags, publishedOutputs, pullOutputs, releases, setUp } from "./lib/releases/components/inputs.ts";

const commands = () => import("./lib/releases/by-rules.ts");
const writing = { ...setUp, ...file, remote, "dry-run": dryRun };

export default await defineVerbs(import.meta, {
  description: "Version and release each component of a repository on its own.",
  token: "Fetches history and tags; for all verbs but plan, also writes.",
  checkout: "if asked",
  commands: {
    plan: command({
      description: "List the components that are due, and their versions.",
      inputs: { ...setUp, ...file },
      outputs: { releases, "has-releases": "Whether that list has an entry." },
      run: async (options) => (await commands()).plan(options),
    }),
    prepare: command({
      description: "Open or update the release pull request.",
      inputs: writing,
      outputs: { releases, ...pullOutputs },
      run: async (options) => (await commands()).prepare(options),
    }),
    publish: command({
      description: "Tag and release every version in the manifest that is not yet, and move the floating tags.",
      inputs: { ...writing, "floating-tags": floatingTags },
      outputs: publishedOutputs,
      run: async (options) => (await commands()).publish(options),
    }),
    release: command({
      description: "Publish, and then prepare: all that a push needs, as one step.",
      inputs: { ...writing, "floating-tags": floatingTags },
      outputs: { ...publishedOutputs, ...pullOutputs },
      run: async (options) => (await commands()).release(options),
    }),
  },
});
