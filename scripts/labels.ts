import { dryRun, flag, list, path, pullRequest as pr } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { allowRollback } from "./lib/hosts/git/overtaken.ts";

const outputs = { added: "A list of the labels that were added.", removed: "A list of those that were removed." };

export default await defineVerbs(import.meta, {
  description: "Label pull requests, and keep the repository's labels as a file has them.",
  token: "Reads pull requests and the branch, and writes labels.",
  commands: {
    paths: command({
      description: "Add and remove labels by the changed paths.",
      inputs: { pr, rules: path("The rules. By default, do-not-notify when only .github changed."), "dry-run": dryRun },
      outputs,
      run: async (options) => (await import("./lib/pulls/labels.ts")).labelByPaths(options),
    }),
    linked: command({
      description: "Copy the labels of the issues that the pull request closes.",
      inputs: {
        pr,
        except: list("Labels not to copy.", { default: "skip-changelog\nskip-e2e\ndo-not-notify" }),
        "dry-run": dryRun,
      },
      outputs,
      run: async (options) => (await import("./lib/pulls/labels.ts")).copyLinkedLabels(options),
    }),
    sync: command({
      description: "Create, rename and update the repository's labels.",
      inputs: {
        file: path("The labels, JSON or YAML.", { default: ".github/labels.yaml" }),
        prune: flag("Delete those that it does not list."),
        "allow-rollback": allowRollback,
        "dry-run": dryRun,
      },
      outputs: { changes: "A list of what was done." },
      run: async (options) => (await import("./lib/pulls/label-sync.ts")).syncLabels(options),
    }),
  },
});
