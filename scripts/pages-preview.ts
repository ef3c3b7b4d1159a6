import { dryRun, flag, integer, list, pullRequest, ref, url } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { allowRollback } from "./lib/hosts/git/overtaken.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { destination, placeInputs } from "./lib/sites/pages/place.ts";
import { builtFrom, sourceInputs } from "./lib/sites/shared/inputs.ts";

const site = { branch: ref("The branch that Pages serves.", { default: "gh-pages" }), remote, "dry-run": dryRun };
const squash = flag("Replace the branch's history with one commit that has the whole site.");
const siteUrl = url("The main site's address. By default the Pages API gives it.");
const paths = list("Pages that matter, from the folder's root.", { default: "index.html", placeholder: "PATH" });
const removed = "A list of the pull requests whose previews were removed.";

export default await defineVerbs(import.meta, {
  description: "Publish a site, and a preview of it for each pull request, on GitHub Pages.",
  token: "Pushes the branch, reads pull requests, requests Pages builds and comments.",
  commands: {
    deploy: command({
      description: "Replace a preview, or the main site, with a folder.",
      inputs: {
        ...sourceInputs,
        ...placeInputs,
        sha: builtFrom,
        squash,
        keep: list("Globs of the main site's files that stay, though the source lacks them.", { placeholder: "GLOB" }),
        "allow-no-index": flag("Deploy even when that deletes the main site's index.html."),
        "allow-rollback": allowRollback,
        "size-warning-mb": integer("Warn when the whole site is larger.", { default: "800" }),
        ...site,
      },
      outputs: {
        status: "deployed, unchanged or skipped.",
        commit: "The branch's commit that holds the deployment.",
        path: "The folder in the branch; empty for the root.",
        deleted: "How many of the main site's files were deleted.",
      },
      run: async (options) => (await import("./lib/sites/pages/deploy.ts")).deploy(options),
    }),
    remove: command({
      description: "Remove a pull request's preview, and say so in its comment.",
      inputs: { pr: pullRequest, squash, ...site },
      outputs: { removed },
      run: async (options) => (await import("./lib/sites/pages/remove.ts")).remove(options),
    }),
    prune: command({
      description: "Remove the previews of all closed pull requests in one commit.",
      inputs: { squash, ...site },
      outputs: { removed },
      run: async (options) => (await import("./lib/sites/pages/remove.ts")).prune(options),
    }),
    verify: command({
      description: "Make sure that Pages builds, and wait until it serves the deployment.",
      inputs: {
        ...placeInputs,
        commit: ref("The deployment's commit. By default the branch's tip.", { placeholder: "SHA" }),
        paths,
        url: siteUrl,
        "timeout-seconds": integer("How long to wait.", { default: "600" }),
        ...site,
      },
      outputs: { url: "The address of the preview or the main site." },
      run: async (options) => (await import("./lib/sites/pages/verify.ts")).verify(options),
    }),
    "check-links": command({
      description: "Find broken links, anchors, images, styles and scripts in a built folder.",
      inputs: {
        ...sourceInputs,
        ...placeInputs,
        url: url("The main site's address. By default the site is taken to be at a host's root."),
        external: flag("Also fetch links to other sites."),
        ignore: list("Addresses to pass over, with * for any text.", { placeholder: "PATTERN" }),
        "warn-only": flag("Report broken links, and pass."),
        "only-new": flag("Fail only for links that the deployed main site does not have broken already."),
        branch: site.branch,
        remote,
      },
      outputs: { broken: "How many are broken." },
      run: async (options) => (await import("./lib/sites/links/check-links.ts")).checkLinks(options),
    }),
    "check-source": command({
      description: "Refuse a folder that cannot be published, before it is handed to another job.",
      inputs: sourceInputs,
      outputs: { files: "How many files it has to publish." },
      run: async (options) => (await import("./lib/sites/shared/source.ts")).checkSource(options),
    }),
    comment: command({
      description: "Keep a comment with the preview's links and the pages that differ from the main site.",
      inputs: { pr: pullRequest, destination, paths, url: siteUrl, ...site },
      outputs: { "comment-url": "The comment's address." },
      run: async (options) => (await import("./lib/sites/pages/comment.ts")).comment(options),
    }),
    address: command({
      description: "Give the address that a build will be served at.",
      inputs: { ...placeInputs, url: siteUrl },
      outputs: {
        url: "The address of the preview or the main site.",
        "base-path": "That address's path, for a generator.",
        "site-url": "The main site's address.",
      },
      run: async (options) => (await import("./lib/sites/pages/address.ts")).address(options),
    }),
  },
});
