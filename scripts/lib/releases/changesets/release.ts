import { existsSync, readFileSync, statSync } from "node:fs";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { readEvent } from "../../core/script/event.ts";
import { mustRun, shell } from "../../core/system/process.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import { changedInWorkingTree } from "../../hosts/git/diff.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory } from "../../hosts/git/tags.ts";
import { MODE } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect } from "../../hosts/github/client.ts";
import { isRolledFurther, rollPull, withdrawPull } from "../publishing/rolling-pull.ts";
import { RELEASE_BRANCH } from "./check.ts";
import { type CliOptions, openCli } from "./cli.ts";
import { finishReleases } from "./publish.ts";
import { type Member, notesOf, pendingChangesets, readWorkspace, versionOf } from "./workspace.ts";

interface Options extends CliOptions {
  snapshotTag?: string;
  versionCommand?: string;
  signCommits: boolean;
  remote?: string;
  dryRun: boolean;
}

const listed = (members: Member[]) => members.map((member) => ({ name: member.name, version: versionOf(member) }));

/** The members whose versions the work changes. */
async function bumpedBy(work: () => Promise<unknown>): Promise<Member[]> {
  const before = new Map((await readWorkspace()).members.map((member) => [member.name, versionOf(member)]));
  await work();
  return (await readWorkspace()).members.filter((member) => before.get(member.name) !== versionOf(member));
}

const result = (report: string, published: Member[] = [], url = "") => ({
  outputs: { published: published.length > 0, packages: listed(published), "pull-request-url": url },
  report: [report, ...listed(published).map(({ name, version }) => `  ${name}@${version}`)].join("\n"),
});

async function snapshot(tag: string, options: Options) {
  const cli = await openCli(options);
  const bumped = (await bumpedBy(() => cli.version(cli.snapshot(tag)))).filter(({ manifest }) => !manifest.private);
  // With no version changed, publishing would put a real version under the snapshot's tag.
  if (!bumped.length) return result("No changeset releases a public package, so there is no snapshot.");
  await cli.publish("--tag", tag);
  return result(`Published under ${tag}:`, bumped);
}

async function propose(repository: Repository, base: string, head: string, options: Options) {
  const [github, cli] = [await connect("open the pull request", options.remote), await openCli(options)];
  const dirty = new Set((await changedInWorkingTree(repository, head)).paths);
  const bumped = await bumpedBy(() => cli.version(options.versionCommand ? shell(options.versionCommand) : undefined));
  if (cli.manager.refreshLockfile) await mustRun(cli.manager.refreshLockfile);
  const edits = (await changedInWorkingTree(repository, head)).paths
    .filter((path) => !dirty.has(path))
    .map(
      (path): Edit =>
        existsSync(path)
          ? { path, content: readFileSync(path), mode: statSync(path).mode & 0o100 ? MODE.executable : MODE.file }
          : { path, remove: true },
    );
  const body = bumped.map((member) => `## ${member.name}@${versionOf(member)}\n\n${notesOf(member)}`).join("\n\n");
  const rolling = { branch: RELEASE_BRANCH + base, base, commit: head, title: "chore: version packages", body, edits };
  const { url } = await rollPull(await Workbench.open(options.remote), github, {
    ...rolling,
    signCommits: options.signCommits,
  });
  return { count: bumped.length, url };
}

export async function release(options: Options) {
  const { snapshotTag, dryRun } = options;
  if (snapshotTag && (!/^[a-z][a-z\d-]*$/i.test(snapshotTag) || /^(latest|v\d.*|x)$/i.test(snapshotTag))) {
    throw new UsageError(
      `snapshot_tag must be a word such as canary, and neither latest nor a version; got ${JSON.stringify(snapshotTag)}.`,
    );
  }
  const repository = await Repository.require();
  await readWorkspace();
  const [pending, head, base] = [
    await pendingChangesets(),
    await repository.commit("HEAD"),
    readEvent().refName ?? repository.branch,
  ];
  if (!head || !base) throw new UsageError("No branch is checked out.");
  if (snapshotTag && !pending.length) return result("There is no changeset, so there is no snapshot.");
  if (dryRun)
    return result(
      `Would ${snapshotTag ? "publish a snapshot" : pending.length ? "open or update the version pull request" : "publish what is unpublished"}.`,
    );
  if (await repository.text(["status", "--porcelain", "--untracked-files=no"])) {
    throw new UsageError("Changesets rewrites files in place. Commit or stash your changes first.");
  }
  // Changesets looks for the commit that added each changeset, and in a shallow clone that it cannot deepen, forever.
  if (pending.length) await obtainHistory(repository, [], true);
  if (snapshotTag) return snapshot(snapshotTag, options);
  const isLate = await isRolledFurther(await Workbench.open(options.remote), RELEASE_BRANCH + base, base, head);
  if (isLate && pending.length) return result("A later commit's run has prepared the release.");
  if (!pending.length) {
    if (!isLate) await withdrawPull(await connect("publish the releases", options.remote), RELEASE_BRANCH + base);
    const published = await finishReleases(repository, head, false, options);
    return result(published.length ? "Published:" : "Every package is published.", published);
  }
  // An earlier release that cannot be finished must not hold up the next, which may be its repair.
  const finished = await finishReleases(repository, head, true, options).catch((error) => {
    if (!(error instanceof Failure)) throw error;
    log.error(`An earlier release is unfinished. ${error.message}`);
  });
  const { count: prepared, url } = await propose(repository, base, head, options);
  const report = `Prepared ${count(prepared, "package")} in ${url}${finished?.length ? "\nPublished:" : ""}`;
  return { ...result(report, finished ?? [], url), failed: !finished };
}
