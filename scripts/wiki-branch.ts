import { dryRun, flag, list, path, pullRequest as pr, ref } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { builtFrom, sourceInputs } from "./lib/sites/shared/inputs.ts";

const wiki = {
  remote: ref("The wiki's remote, by name or URL. By default origin's wiki.", { placeholder: "REMOTE" }),
  "dry-run": dryRun,
};
const pages = {
  ...sourceInputs,
  keep: list("Globs of the wiki's pages that the folder neither replaces nor removes.", { placeholder: "GLOB" }),
  "keep-others": flag("Remove no page that the folder lacks, such as one written by hand."),
  "rewrite-links": flag("Turn relative links to .md files into wiki links."),
};
const removed = "A list of the pull requests whose branches were removed.";

export default await defineVerbs(import.meta, {
  description: "Preview generated wiki pages on a branch for each pull request, and publish them on merge.",
  token: "Pushes to the wiki and to the pull request's branch, and reads pull requests.",
  commands: {
    preview: command({
      description: "Make the wiki's branch pr-N mirror a folder, and point the submodule at it.",
      inputs: {
        ...pages,
        pr,
        sha: builtFrom,
        "submodule-path": path("Where the wiki is a submodule, if it is one.", { default: ".github/wiki" }),
        "pr-branch": ref("The branch that holds the pointer. By default the pull request's, or the checked-out one."),
        "parent-remote": ref("That branch's remote, by name or URL. By default origin.", { placeholder: "REMOTE" }),
        ...wiki,
      },
      outputs: {
        status: "deployed, unchanged or skipped.",
        branch: "The wiki's preview branch.",
        commit: "The wiki's commit that holds the pages.",
        "pointer-changed": "Whether the submodule's pointer was moved.",
      },
      run: async (options) => (await import("./lib/sites/wiki/preview.ts")).preview(options),
    }),
    publish: command({
      description: "Merge a preview into the wiki's default branch.",
      inputs: { pr, ...wiki },
      outputs: {
        commit: "The wiki's commit that holds the pages.",
        overridden: "A list of the pages that someone else had changed too.",
      },
      run: async (options) => (await import("./lib/sites/wiki/publish.ts")).publish(options),
    }),
    update: command({
      description: "Make the wiki itself mirror a folder, with no preview before.",
      inputs: { ...pages, ...wiki },
      outputs: { status: "deployed or unchanged.", commit: "The wiki's commit that holds the pages." },
      run: async (options) => (await import("./lib/sites/wiki/update.ts")).update(options),
    }),
    remove: command({
      description: "Delete a preview's branch.",
      inputs: { pr, ...wiki },
      outputs: { removed },
      run: async (options) => (await import("./lib/sites/wiki/remove.ts")).remove(options),
    }),
    prune: command({
      description: "Delete the branches of all closed pull requests.",
      inputs: wiki,
      outputs: { removed },
      run: async (options) => (await import("./lib/sites/wiki/remove.ts")).prune(options),
    }),
  },
});
