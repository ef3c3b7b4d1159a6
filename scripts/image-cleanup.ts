import { dryRun, integer, list, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Delete untagged versions from GitHub's container registry, unless something kept refers to them.",
  token: "Reads and deletes the versions.",
  inputs: {
    packages: list("The packages' names. By default the repository's name.", { placeholder: "NAME" }),
    owner: text("Their user or organization. By default the repository's."),
    min_age_days: integer("Younger versions stay: a build may be about to merge them.", { default: "7" }),
    expire_tags_days: integer(
      "Also delete versions this old that have only the tags of commits, pull requests and records.",
    ),
    registry: text("The registry's host.", { default: "ghcr.io", placeholder: "HOST" }),
    dry_run: dryRun,
  },
  outputs: { deleted: "A list of the deleted versions, as name@digest." },
  run: async (options) => (await import("./lib/images/cleanup/cleanup.ts")).cleanUp(options),
});
