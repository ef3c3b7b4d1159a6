import { existsSync, readFileSync, statSync } from "node:fs";
import { posix } from "node:path";
import { readTextFile } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { readEvent } from "../../core/script/event.ts";
import { githubToken } from "../../core/system/environment.ts";
import { mustRun, shell } from "../../core/system/process.ts";
import type { Edit } from "../../hosts/git/commit.ts";
import { changedInWorkingTree } from "../../hosts/git/diff.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { obtainHistory } from "../../hosts/git/tags.ts";
import { MODE } from "../../hosts/git/tree.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect } from "../../hosts/github/client.ts";
import { releasedTags } from "../../hosts/github/releases.ts";
import { npmSignIn } from "../../projects/workspaces/npm-auth.ts";
import { detectPackageManager } from "../../projects/workspaces/package-manager.ts";
import { findRelease, parseChangelog } from "../changelog/document.ts";
import { showVersion } from "../changelog/show.ts";
import { publishReleases } from "../publishing/publisher.ts";
import { rollPull, withdrawPull } from "../publishing/rolling-pull.ts";
import { RELEASE_BRANCH } from "./check.ts";
import { type Member, pendingChangesets, readWorkspace } from "./workspace.ts";

interface Options {
  snapshotTag?: string;
  versionCommand?: string;
  buildCommand?: string;
  registryUrl?: string;
  npmToken?: string;
  remote?: string;
  dryRun: boolean;
}

/** The project's own Changesets, installed if need be. */
async function openCli({ buildCommand, registryUrl, npmToken }: Options) {
  const { root } = await readWorkspace();
  const manager = detectPackageManager(root?.manifest);
  if (!existsSync("node_modules")) await log.group("Install", () => mustRun(manager.install));
  const cli =
    manager.name === "npm"
      ? ["npx", "--no", "--", "changeset"]
      : [...manager.command, manager.name === "pnpm" ? "exec" : "run", "changeset"];
  const build = buildCommand
    ? shell(buildCommand)
    : root?.manifest.scripts?.build && [...manager.command, "run", "build"];
  return {
    manager,
    // The changelog generator for GitHub looks pull requests up with the token.
    version: (command = [...cli, "version"]) => mustRun(command, { env: { GITHUB_TOKEN: githubToken() } }),
    snapshot: (tag: string) => [...cli, "version", "--snapshot", tag],
    async publish(...flags: string[]) {
      if (build) await log.group("Build", () => mustRun(build));
      await mustRun([...cli, "publish", "--no-git-tag", ...flags], { env: await npmSignIn(registryUrl, npmToken) });
    },
  };
}

const versionOf = ({ manifest }: Member) => manifest.version ?? "";
const listed = (members: Member[]) => members.map((member) => ({ name: member.name, version: versionOf(member) }));

function notesOf(member: Member): string {
  const changelog = parseChangelog(readTextFile(posix.join(member.folder, "CHANGELOG.md"))?.text ?? "");
  return findRelease(changelog, versionOf(member)) ? showVersion(changelog, versionOf(member)) : "";
}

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
  const { url } = await rollPull(await Workbench.open(options.remote), github, rolling);
  return result(`Prepared ${count(bumped.length, "package")} in ${url}`, [], url);
}

async function publish(base: string, head: string, options: Options) {
  const [github, bench] = [await connect("publish the releases", options.remote), await Workbench.open(options.remote)];
  const [{ members }, tags, released] = await Promise.all([
    readWorkspace(),
    bench.remoteRefs("tags"),
    releasedTags(github),
  ]);
  const tagOf = (member: Member) => member.tagPrefix + versionOf(member);
  await withdrawPull(github, RELEASE_BRANCH + base);
  // A tag is pushed after its package is published, and its release after that, so each shows what is left to do.
  const due = members.filter((member) => member.isTagged && !released.has(tagOf(member)));
  if (due.some((member) => !tags.has(tagOf(member)))) await (await openCli(options)).publish();
  for (const member of due) {
    const release = {
      prefix: member.tagPrefix,
      version: versionOf(member),
      commit: tags.get(tagOf(member))?.commit ?? head,
      notes: notesOf(member),
    };
    // One at a time: a push of more than three tags starts no workflow.
    await publishReleases([release], { bench, github, dryRun: false });
  }
  return result(due.length ? "Published:" : "Every package is published.", due);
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
  return pending.length ? propose(repository, base, head, options) : publish(base, head, options);
}
