import { Failure } from "../../../core/messages/errors.ts";
import { log } from "../../../core/messages/log.ts";
import { pullNumber } from "../../../core/script/event.ts";
import { Workbench } from "../../../hosts/git/workbench.ts";
import { connect } from "../../../hosts/github/client.ts";
import { getPull } from "../../../hosts/github/pulls.ts";
import { publishReleases } from "../../publishing/publisher.ts";
import { findRelease, parseChangelog, withoutV } from "../document.ts";
import { goModuleBeside } from "../go-module.ts";
import { showVersion } from "../show.ts";
import { changelogAt } from "../storage.ts";
import { tagPrefix } from "../tag-names.ts";

interface Options {
  changelogFile: string;
  pr?: number;
  tagFormat?: string;
  floatingTags: boolean;
  releaseBranchPrefix: string;
  remote?: string;
  dryRun: boolean;
}

export async function publish({
  changelogFile,
  pr,
  tagFormat,
  floatingTags,
  releaseBranchPrefix,
  remote,
  dryRun,
}: Options) {
  const github = await connect("publish the release", remote);
  const pull = await getPull(github, pullNumber(pr));
  const version = withoutV(pull.branch.slice(releaseBranchPrefix.length));
  if (!pull.mergeCommit || pull.fromFork || !pull.branch.startsWith(releaseBranchPrefix) || !/^\d+\./.test(version)) {
    const report = `#${pull.number} is not a merged release pull request, so there is nothing to publish.`;
    log.notice(report);
    return { outputs: { published: false, version: "", tag: "", "release-url": "" }, report };
  }

  // The merge's own commit, since the branch may have moved on by now.
  const bench = await Workbench.open(remote);
  const commit = await bench.fetch(pull.mergeCommit, "tip");
  if (!commit) throw new Failure(`${bench.address} no longer has ${pull.mergeCommit}, the merge of #${pull.number}.`);
  const file = await changelogAt(bench, commit, changelogFile);
  const changelog = parseChangelog(file.text);
  if (!findRelease(changelog, version)) {
    throw new Failure(`#${pull.number} merged ${pull.branch}, but the changelog has no release ${version}.`, {
      file: file.name,
    });
  }

  const go = await goModuleBeside(bench, commit, file.name);
  const prefix = tagFormat ?? tagPrefix(changelog, [...(await bench.remoteRefs("tags")).keys()], go.prefix);
  const notesUrl = `${github.url}/blob/${commit}/${encodeURI(file.name)}`;
  const release = { prefix, version, commit, notes: showVersion(changelog, version), notesUrl };
  const [{ tag = "", url = "" } = {}] = await publishReleases([release], {
    bench,
    github,
    dryRun,
    floats: floatingTags,
    mayMove: true,
  });
  return {
    outputs: { published: !dryRun, version, tag, "release-url": url },
    report: dryRun ? `Would publish ${tag} from ${commit.slice(0, 7)}.` : `Published ${tag}: ${url}`,
  };
}
