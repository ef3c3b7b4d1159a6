import { posix } from "node:path";
import { recordAt } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { decodeText } from "../../core/files/text-file.ts";
import { log } from "../../core/messages/log.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory } from "../../hosts/git/tags.ts";
import { readFileAt } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect } from "../../hosts/github/client.ts";
import { releasedTags } from "../../hosts/github/releases.ts";
import { publishReleases } from "../publishing/publisher.ts";
import { type CliOptions, openCli, openRegistries } from "./cli.ts";
import { isChangesetFile, type Member, notesOf, readWorkspace, versionOf } from "./workspace.ts";

const tagOf = (member: Member) => member.tagPrefix + versionOf(member);

/** The commit that gave the package its present version, and whether it used changesets up to do so. */
async function versionedAt(repository: Repository, member: Member): Promise<{ commit: string; isRelease: boolean }> {
  const path = posix.join(member.folder, "package.json");
  let commit = "HEAD";
  for (const each of await repository.list(["--literal-pathspecs", "rev-list", "--first-parent", "HEAD", "--", path])) {
    const bytes = await readFileAt(repository, each, path);
    const manifest = bytes && (await parseDataFile(decodeText(path, bytes)).catch(() => undefined))?.value;
    if (recordAt({ manifest }, "manifest").version !== versionOf(member)) break;
    commit = each;
  }
  const used = await repository.ask([
    "diff-tree",
    "-r",
    "--no-renames",
    "--name-only",
    "--diff-filter=DM",
    `${commit}^`,
    commit,
    "--",
    ".changeset",
  ]);
  return {
    commit,
    isRelease: (used ?? "").split("\n").some((file) => isChangesetFile(file) || file.endsWith("/pre.json")),
  };
}

/** Publishes an earlier commit from a checkout of its own. */
async function publishFrom(repository: Repository, commit: string, options: CliOptions): Promise<void> {
  const [here, folder] = [process.cwd(), temporaryFolder()];
  log.info(`Publishing ${commit.slice(0, 7)}, whose release is unfinished.`);
  await repository.text(["worktree", "add", "--quiet", "--detach", folder, commit], { network: true });
  try {
    process.chdir(folder);
    await (await openCli(options)).publish();
  } finally {
    process.chdir(here);
    await repository.attempt(["worktree", "remove", "--force", folder]);
  }
}

/**
 * Publishes each version that has no tag yet, and gives the commit that its tag has to name. While changesets wait,
 * HEAD holds changes that no version has announced, so only what a merged version pull request left undone is finished.
 */
async function publishUntagged(
  repository: Repository,
  head: string,
  members: Member[],
  isWaiting: boolean,
  options: CliOptions,
) {
  await obtainHistory(repository, [], true);
  const commits = new Map<Member, string>();
  for (const member of members) {
    const { commit, isRelease } = await versionedAt(repository, member);
    if (isRelease || !isWaiting) commits.set(member, commit);
  }
  const open = [...commits.keys()].filter(({ manifest }) => !manifest.private);
  const registries = open.length ? await openRegistries(options) : undefined;
  const published = await Promise.all(open.map(({ manifest }) => registries?.published(manifest)));
  const missing = open.filter((_, at) => !published[at]);
  if (isWaiting) {
    for (const commit of new Set(missing.map((member) => commits.get(member) as string)))
      await publishFrom(repository, commit, options);
  } else if (missing.length) {
    await (await openCli(options)).publish();
    for (const member of commits.keys())
      if (member.manifest.private || missing.includes(member)) commits.set(member, head);
  }
  for (const [at, member] of open.entries()) {
    const recorded = published[at]?.gitHead;
    const commit = recorded && /^[\da-f]{40,}$/.test(recorded) ? await repository.commit(recorded) : undefined;
    if (commit) commits.set(member, commit);
  }
  return commits;
}

/** A tag is pushed after its package is published, and its release after that, so each shows what is left to do. */
export async function finishReleases(
  repository: Repository,
  head: string,
  isWaiting: boolean,
  options: CliOptions & { remote?: string },
): Promise<Member[]> {
  const [github, bench] = [await connect("publish the releases", options.remote), await Workbench.open(options.remote)];
  const [{ members }, tags, released] = await Promise.all([
    readWorkspace(),
    bench.remoteRefs("tags"),
    releasedTags(github),
  ]);
  const unfinished = members.filter(
    (member) => member.isTagged && !(tags.has(tagOf(member)) && released.has(tagOf(member))),
  );
  const untagged = unfinished.filter((member) => !tags.has(tagOf(member)));
  const commits = untagged.length ? await publishUntagged(repository, head, untagged, isWaiting, options) : new Map();
  const due = unfinished.filter((member) => commits.has(member) || tags.has(tagOf(member)));
  const releases = due.map((member) => ({
    prefix: member.tagPrefix,
    version: versionOf(member),
    commit: commits.get(member) ?? tags.get(tagOf(member))?.commit,
    notes: notesOf(member),
  }));
  if (releases.length) await publishReleases(releases, { bench, github, dryRun: false });
  return due;
}
