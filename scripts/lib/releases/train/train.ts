import { relative } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { listSome } from "../../core/messages/words.ts";
import { readEvent } from "../../core/script/event.ts";
import { isAncestor } from "../../hosts/git/merge.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory, readTags } from "../../hosts/git/tags.ts";
import { goModuleIn, goObjection, goTagPrefix } from "../../projects/manifests/go-module.ts";
import { renderNotes } from "../versions/notes.ts";
import { commitsSince } from "./commits.ts";
import { asPep440, findStop, overtaken, type TrainOptions, trainTags } from "./version.ts";

type Options = TrainOptions & { branch?: string };

/** With the wrong prefix, a project with years of releases would start again at 0.1.0. */
function warnOfOtherTags(names: string[], prefix: string): void {
  const others = names
    .filter((name) => /\d+\.\d+\.\d+$/.test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }));
  if (!others[0]) return;
  const theirs = others[0].replace(/\d+\.\d+\.\d+$/, "");
  log.warning(
    `No tag has the form ${prefix}X.Y.Z, but there is ${listSome(others, 3)}. To go on from there, ${theirs ? `pass --tag-prefix ${theirs}` : "leave --tag-prefix out"}.`,
  );
}

/** A Go module's tags are spelled for Go, unless it has been released under others. */
function usualPrefix(repository: Repository, tags: string[]): string {
  if (!goModuleIn(".")) return "";
  const forGo = goTagPrefix(relative(repository.folder, process.cwd()));
  if (trainTags(tags, forGo).length || !trainTags(tags).length) return forGo;
  log.warning(`Go finds no version whose tag lacks ${forGo}. Tag the last release so too, and the next will follow.`);
  return "";
}

export async function locateTrain(options: Options) {
  const [repository, event] = [await Repository.require(), readEvent()];
  const branch = options.branch ?? (event.tag ? undefined : event.refName) ?? repository.branch;
  if (!branch) throw new UsageError("No branch is checked out. Pass --branch.");
  const [head, commits] = await Promise.all([repository.commit("HEAD"), readTags(repository)]);
  if (!head) throw new UsageError("This repository has no commit yet.");
  const prefix = options.tagPrefix ?? usualPrefix(repository, [...commits.keys()]);
  const tags = trainTags(commits.keys(), prefix);
  if (!tags.length) warnOfOtherTags([...commits.keys()], prefix);
  const stop = findStop(branch, tags, ({ name }) => commits.get(name) === head, options);
  const [previous, baseline] = [stop.previous, stop.baseline].map((tag) => tag && commits.get(tag.name));
  // Telling a cherry-pick by its change takes the files' contents.
  await obtainHistory(repository, [previous ?? [], baseline ?? []].flat(), true);

  let { version } = stop;
  if (!stop.isRelease) {
    if (branch !== options.developmentBranch)
      log.notice(`${branch} is no release branch, so it gets a development version.`);
    version += `.${await repository.text(["rev-list", "--count", head, ...(previous ? [`^${previous}`] : [])])}`;
  } else if (
    previous &&
    previous !== head &&
    stop.previous?.version.startsWith(`${stop.line}.`) &&
    (await isAncestor(repository, head, previous))
  ) {
    throw overtaken(stop.previous.name);
  }
  const notes = async () =>
    renderNotes(await commitsSince(repository, baseline, head)) ||
    `No changes since ${stop.baseline?.name ?? "the start"}.`;
  const objection = stop.isRelease && goObjection(goModuleIn("."), stop.baseline?.version, version);
  if (objection) throw new Failure(objection);
  return { ...stop, prefix, version, head, notes };
}

export async function version(options: Options) {
  const { version, prefix, previous, isRelease, isLatest, line } = await locateTrain(options);
  const outputs = {
    "next-version": version,
    "current-version": previous?.version ?? "0.0.0",
    "next-version-without-hyphens": asPep440(version),
    "is-release": isRelease,
    "is-release-candidate": version.includes("-rc."),
    "is-latest": isLatest,
    "release-line": line,
  };
  log.info(previous ? `The highest earlier tag is ${previous.name}.` : `No tag below it has the form ${prefix}X.Y.Z.`);
  return { outputs, report: version };
}

export async function notes(options: Options) {
  const train = await locateTrain(options);
  log.info(`${train.version}, since ${train.baseline?.name ?? "the first commit"}:`);
  const text = await train.notes();
  return { outputs: { notes: text }, report: text, summary: () => text };
}

export async function publish(options: Options & { version?: string; remote?: string; dryRun: boolean }) {
  const { version, isRelease, prefix, head, notes } = await locateTrain(options);
  if (!isRelease)
    return { outputs: { tag: "", "release-url": "" }, report: `${version} is a development build, which gets no tag.` };
  if (options.version && options.version !== version) {
    throw new Failure(
      `This run built ${options.version}, but the tags now make this commit ${version}. Run the whole workflow again.`,
    );
  }
  const [{ publishReleases }, { connectIfPossible }, { Workbench }] = await Promise.all([
    import("../publishing/publisher.ts"),
    import("../../hosts/github/optional.ts"),
    import("../../hosts/git/workbench.ts"),
  ]);
  const publishing = {
    bench: await Workbench.open(options.remote),
    github: await connectIfPossible(),
    dryRun: options.dryRun,
  };
  const [{ tag = "", url = "" } = {}] = await publishReleases(
    [{ prefix, version, commit: head, notes: await notes() }],
    publishing,
  );
  return {
    outputs: { tag, "release-url": url },
    report: `${options.dryRun ? "Would publish" : "Published"} ${tag}. ${url}`.trim(),
  };
}
