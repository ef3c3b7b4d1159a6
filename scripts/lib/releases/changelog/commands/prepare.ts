import { newTextFile, writeTextFile } from "../../../core/files/text-file.ts";
import { Failure, UsageError } from "../../../core/messages/errors.ts";
import { log } from "../../../core/messages/log.ts";
import { cutMarkdown } from "../../../core/messages/markdown.ts";
import { updateBranch } from "../../../hosts/git/push.ts";
import { Workbench } from "../../../hosts/git/workbench.ts";
import { connect, type GitHub } from "../../../hosts/github/client.ts";
import { BODY_LIMIT, closePull, openPulls, type PullRequest, proposeBranch } from "../../../hosts/github/pulls.ts";
import { dispatchWorkflow } from "../../../hosts/github/workflows.ts";
import { goObjection } from "../../../projects/manifests/go-module.ts";
import { today } from "../dates.ts";
import { parseChangelog } from "../document.ts";
import { goModuleBeside } from "../go-module.ts";
import { readChangelog, requireEditable, requireSemantic, requireUpToDate } from "../limits.ts";
import { nextVersion } from "../next-version.ts";
import { isReleasable, promote } from "../promote.ts";
import { cutRelease } from "../release-branch.ts";
import { showVersion } from "../show.ts";
import { changelogAt } from "../storage.ts";
import { tagPrefix } from "../tag-names.ts";

interface Options {
  changelogFile: string;
  version?: string;
  date?: string;
  tagFormat?: string;
  releaseBranchPrefix: string;
  baseBranch?: string;
  notesFile: string;
  testWorkflow?: string;
  testWorkflowInputs: Record<string, string>;
  remote?: string;
  dryRun: boolean;
}

/** When new entries raise the version, the pull request for the lower one must not be merged as well. */
async function closeSuperseded(github: GitHub, current: PullRequest, marker: string): Promise<void> {
  for (const pull of await openPulls(github, { base: current.base })) {
    if (pull.number === current.number || pull.fromFork || !pull.body.startsWith(marker)) continue;
    await closePull(github, pull.number, `${marker}\nSuperseded by #${current.number}.`);
    log.notice(`Closed #${pull.number}, which #${current.number} supersedes. Its branch ${pull.branch} is kept.`);
  }
}

export async function prepare(options: Options) {
  const { remote, dryRun, testWorkflow } = options;
  const github = dryRun ? undefined : await connect("open the pull request", remote);
  const bench = await Workbench.open(remote);
  const baseBranch = options.baseBranch ?? (await bench.defaultBranch());
  const base = baseBranch && (await bench.fetch(`refs/heads/${baseBranch}`, "history"));
  if (!base) throw new UsageError(`${bench.address} has no branch ${baseBranch ?? "yet"}.`);

  const file = await changelogAt(bench, base, options.changelogFile);
  const placed = await bench.remoteRefs("tags");
  const tags = [...placed.keys()];
  const changelog = await readChangelog(file, async () => tags);
  requireEditable(changelog, true);
  if (!options.version) requireSemantic(changelog);
  if (!isReleasable(changelog, options.version)) {
    throw new Failure(`There is nothing to release: on ${baseBranch}, ${file.name} has no entry under Unreleased.`);
  }
  const { version, why } = options.version
    ? { version: options.version, why: "The version was given." }
    : nextVersion(changelog);
  const go = await goModuleBeside(bench, base, file.name);
  const objection = goObjection(go.path, changelog.releases.find((release) => release.version)?.version, version);
  if (objection) throw new Failure(objection);
  const prefix = options.tagFormat ?? tagPrefix(changelog, tags, go.prefix);
  const history = new Set(options.version ? [] : await bench.list(["rev-list", base]));
  const ofBranch = tags.filter((tag) => history.has(placed.get(tag)?.commit ?? ""));
  requireUpToDate(changelog, version, prefix, { all: tags, ofBranch });
  if (tags.includes(prefix + version))
    throw new UsageError(`The tag ${prefix}${version} exists already. Choose another version.`);
  const promotion = { version, date: options.date ?? today(), tags, prefix };
  const branch = options.releaseBranchPrefix + version;
  const cut = { branch, base, file, promotion, promoted: promote(changelog, promotion) };

  let notes = "";
  await updateBranch(bench, branch, { dryRun, fetch: "history" }, async (tip) => {
    const { commit, text } = await cutRelease(bench, tip, cut);
    notes = showVersion(parseChangelog(text), version);
    return commit;
  });

  let pull: PullRequest | undefined;
  if (github) {
    writeTextFile(newTextFile(options.notesFile, `${notes}\n`));
    const marker = `<!-- slipway:changelog-release ${encodeURI(file.name)} -->`;
    const whole = `These notes are cut short. [Read them whole](${github.url}/blob/${encodeURI(`${branch}/${file.name}`)}).`;
    const body = cutMarkdown(`${marker}\nMerging this releases ${prefix}${version}.\n\n${notes}`, BODY_LIMIT, whole);
    pull = await proposeBranch(github, { branch, base: baseBranch, title: `chore: release ${prefix}${version}`, body });
    await closeSuperseded(github, pull, marker);
    if (testWorkflow) await dispatchWorkflow(github, testWorkflow, branch, options.testWorkflowInputs);
  }
  const report = `${pull ? `Prepared ${version} in ${pull.url}` : `Would prepare ${version} on ${branch}`}. ${why}`;
  return {
    outputs: {
      version,
      "version-source": options.version ? "input" : "changelog",
      branch,
      "pull-request-number": pull?.number ?? "",
      "pull-request-url": pull?.url ?? "",
    },
    report: `${report}\n\n${notes}`,
    summary: () => `${report}\n\n${notes}`,
  };
}
