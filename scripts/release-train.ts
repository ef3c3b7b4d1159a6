import { dryRun, flag, ref } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { remoteInput as remote } from "./lib/hosts/git/remote.ts";
import { version } from "./lib/releases/changelog/inputs.ts";

const load = () => import("./lib/releases/train/train.ts");

const train = {
  promote: flag("On a release branch, make the stable X.Y.0 instead of another candidate."),
  branch: ref("The branch that this is. By default the event's, or the checked-out one."),
  "tag-prefix": ref(
    "What stands before the version in a tag. By default nothing, or for a Go module its folder and v.",
    { placeholder: "TEXT" },
  ),
  "development-branch": ref("The branch for new work.", { default: "development" }),
  "release-branch-prefix": ref("What stands before X.Y in a release branch's name.", {
    default: "release-",
    placeholder: "TEXT",
  }),
};

export default await defineVerbs(import.meta, {
  description: "Version, describe and publish the releases of development and release-X.Y branches.",
  token: "Fetches history and tags; for publish, also writes.",
  commands: {
    version: command({
      description: "Give this commit's version.",
      inputs: train,
      outputs: {
        "next-version": "The version.",
        "current-version": "The highest version tagged below it, or 0.0.0.",
        "next-version-without-hyphens": "The version as Python writes it.",
        "is-release": "Whether it gets a tag, as candidates do too.",
        "is-release-candidate": "Whether it is a candidate.",
        "is-latest": "Whether it is the highest stable version.",
        "release-line": "Its X.Y.",
      },
      run: async (options) => (await load()).version(options),
    }),
    notes: command({
      description: "Give that version's release notes.",
      inputs: train,
      outputs: { notes: "The notes, in Markdown." },
      run: async (options) => (await load()).notes(options),
    }),
    stamp: command({
      description: "Write the version into the project's manifests and lockfiles.",
      inputs: {
        version: version("The version to write. By default this commit's."),
        "if-present": flag("Pass even when no file has a version."),
        ...train,
        "dry-run": dryRun,
      },
      outputs: { version: "The version.", files: "A list of the files that hold it." },
      async run(options) {
        const { stamp } = await import("./lib/releases/stamp/stamp.ts");
        return stamp(options.version ?? (await (await load()).locateTrain(options)).version, options);
      },
    }),
    publish: command({
      description: "Push the annotated tag and publish the GitHub release.",
      inputs: { version: version("Fail unless this is the commit's version."), ...train, remote, "dry-run": dryRun },
      outputs: { tag: "The tag; empty for a development build.", "release-url": "The release's address." },
      run: async (options) => (await load()).publish(options),
    }),
  },
});
