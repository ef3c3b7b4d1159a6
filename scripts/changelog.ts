import { choice, date, dryRun, flag, pairs, path, pullRequest as pr, ref, text } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { CHANGE_TYPES } from "./lib/releases/changelog/change-types.ts";
import { file, releaseBranchPrefix, skipLabel, tagFormat, version } from "./lib/releases/changelog/inputs.ts";

const local = () => import("./lib/releases/changelog/commands/local.ts");

const release = {
  version: version("The version to release. By default the next one."),
  date: date("The release's date. By default today, in UTC."),
  "tag-format": tagFormat,
};

export default await defineVerbs(import.meta, {
  description: "Keep, check, merge and release a Markdown changelog.",
  token: "Reads labels and history; for dependabot, prepare and publish, also writes.",
  commands: {
    add: command({
      description: "Insert one entry under Unreleased.",
      inputs: {
        type: choice("The kind of change.", CHANGE_TYPES, { required: true }),
        text: text("The entry, in Markdown.", { required: true }),
        ...file,
        "dry-run": dryRun,
      },
      outputs: { changed: "Whether the changelog changed." },
      run: async (options) => (await local()).add(options),
    }),
    check: command({
      description: "Fail unless the branch adds an entry under Unreleased.",
      inputs: {
        against: ref("The branch's base. By default the pull request's, or the default branch."),
        ...file,
        ...releaseBranchPrefix,
        ...skipLabel,
      },
      outputs: { status: "passed, skipped or failed." },
      run: async (options) => (await import("./lib/releases/changelog/commands/check.ts")).check(options),
    }),
    next: command({
      description: "Give the version that the unreleased entries call for.",
      inputs: file,
      outputs: { version: "The version, without a v.", bump: "major, minor or patch." },
      run: async ({ changelogFile }) => (await local()).next(changelogFile),
    }),
    promote: command({
      description: "Turn Unreleased into a release.",
      inputs: { ...release, ...file, "dry-run": dryRun },
      outputs: { version: "The version, without a v.", changed: "Whether the changelog changed." },
      run: async (options) => (await local()).promote(options),
    }),
    show: command({
      description: "Print one section's body.",
      inputs: { version: text("A version, or unreleased.", { required: true, placeholder: "VERSION" }), ...file },
      outputs: { notes: "The body, with the link definitions it uses." },
      run: async ({ changelogFile, version }) => (await local()).show(changelogFile, version),
    }),
    merge: command({
      description: "Merge two changelogs by their structure, as a git merge driver.",
      inputs: {
        base: path("The common ancestor.", { required: true }),
        ours: path("Our version, which receives the result.", { required: true }),
        theirs: path("Their version.", { required: true }),
        "dry-run": dryRun,
      },
      outputs: { conflicts: "A list of what could not be merged." },
      run: async (options) => (await local()).merge(options),
    }),
    dependabot: command({
      description: "Give a Dependabot pull request that has no entry one from its title.",
      inputs: { pr, ...file, ...skipLabel, remote, "dry-run": dryRun },
      outputs: { changed: "Whether the changelog changed.", commit: "The branch's commit that has the entry." },
      run: async (options) =>
        (await import("./lib/releases/changelog/commands/dependabot.ts")).addDependabotEntry(options),
    }),
    prepare: command({
      description: "Open or update the release pull request.",
      inputs: {
        ...release,
        "base-branch": ref("The branch to release from. By default the default branch."),
        "notes-file": path("Where to write the preview of the notes.", { default: ".dev-tools/release-notes.md" }),
        "test-workflow": text("A workflow to start on the release branch, such as ci.yaml.", { placeholder: "FILE" }),
        "test-workflow-inputs": pairs("That workflow's inputs, as NAME=value."),
        ...file,
        ...releaseBranchPrefix,
        remote,
        "dry-run": dryRun,
      },
      outputs: {
        version: "The version, without a v.",
        "version-source": "input or changelog.",
        branch: "The release branch.",
        "pull-request-number": "The pull request's number.",
        "pull-request-url": "The pull request's address.",
      },
      run: async (options) => (await import("./lib/releases/changelog/commands/prepare.ts")).prepare(options),
    }),
    publish: command({
      description: "Tag a merged release pull request and publish its GitHub release.",
      inputs: {
        pr,
        "tag-format": tagFormat,
        "floating-tags": flag("Also move the tags vX and vX.Y to a stable release."),
        ...file,
        ...releaseBranchPrefix,
        remote,
        "dry-run": dryRun,
      },
      outputs: {
        published: "Whether the release is now published.",
        version: "The version, without a v.",
        tag: "The release's tag.",
        "release-url": "The release's address.",
      },
      run: async (options) => (await import("./lib/releases/changelog/commands/publish.ts")).publish(options),
    }),
  },
});
