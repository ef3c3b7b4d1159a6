import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { push, type RefUpdate, untilWon } from "../../hosts/git/push.ts";
import type { RefTarget } from "../../hosts/git/tags.ts";
import type { Workbench } from "../../hosts/git/workbench.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { claimDraft, ensureRelease, handOverLatest, publishedRelease } from "../../hosts/github/releases.ts";
import { floatsOf, versionTags } from "../versions/tags.ts";
import { compareVersions, isStable } from "../versions/version.ts";

interface Release {
  prefix: string;
  version: string;
  commit: string;
  notes: string;
  /** Where notes that are too long for GitHub can be read. By default the tag's commits. */
  notesUrl?: string;
  name?: string;
  isDraft?: boolean;
  /** By default, whether the version is one. */
  isPrerelease?: boolean;
}

interface Publishing {
  bench: Workbench;
  /** Without it, only the tags are pushed. */
  github?: GitHub;
  dryRun: boolean;
  /** Also move vX and vX.Y. */
  floats?: boolean;
  /** A tag on another commit may move, as long as it has no published release. */
  mayMove?: boolean;
}

const tagOf = ({ prefix, version }: Release) => prefix + version;

async function annotatedTag(bench: Workbench, release: Release): Promise<string> {
  const [tag, { commit, notes }] = [tagOf(release), release];
  if (!(await bench.fetch(commit, "tip")))
    throw new Failure(`${bench.address} does not have ${commit.slice(0, 7)}. Push it first.`);
  const tagger = await bench.text(["var", "GIT_COMMITTER_IDENT"]);
  return bench.text(["mktag"], {
    input: `object ${commit}\ntype commit\ntag ${tag}\ntagger ${tagger}\n\n${`${tag}\n\n${notes}`.trim()}\n`,
  });
}

async function updatesFor(
  release: Release,
  tags: Map<string, RefTarget>,
  { bench, github, floats, mayMove, dryRun }: Publishing,
): Promise<RefUpdate[]> {
  const [tag, { prefix, version, commit }] = [tagOf(release), release];
  const placed = tags.get(tag);
  if (placed && placed.commit !== commit) {
    const [from, to] = [placed.commit.slice(0, 7), commit.slice(0, 7)];
    if (!mayMove || !github || (await publishedRelease(github, tag))) {
      throw new Failure(
        `${tag} is already released from ${from}, not ${to}. A released tag never moves; release a new version.`,
      );
    }
    log.warning(`${tag} has no release yet, and moves from ${from} to ${to}.`);
  }
  const names = [
    tag,
    ...(floats ? floatsOf(version, versionTags(tags.keys(), prefix)).map((float) => prefix + float) : []),
  ];
  const stale = names.filter((name) => tags.get(name)?.commit !== commit);
  if (github && !dryRun && stale.includes(tag)) await claimDraft(github, tag);
  const annotated = stale.length ? await annotatedTag(bench, release) : "";
  return stale.map((name) => ({
    ref: `refs/tags/${name}`,
    to: name === tag ? annotated : commit,
    replacing: tags.get(name)?.id,
  }));
}

/** One atomic push for each release, of three tags at most: GitHub starts no workflow for a push of more. */
function pushTags(releases: readonly Release[], publishing: Publishing): Promise<boolean> {
  return untilWon("the tags", async () => {
    const tags = await publishing.bench.remoteRefs("tags");
    // All are worked out first, so that a release that has to be refused stops them all.
    const pushes: RefUpdate[][] = [];
    for (const release of releases) pushes.push(await updatesFor(release, tags, publishing));
    for (const updates of publishing.dryRun ? [] : pushes) {
      if (updates.length && !(await push(publishing.bench, updates))) return undefined;
    }
    return true;
  });
}

async function publishOnGitHub(github: GitHub, bench: Workbench, release: Release) {
  const tag = tagOf(release);
  const { prefix, version, notes, name, isDraft: draft, isPrerelease: prerelease = !isStable(version) } = release;
  const higher = async () =>
    versionTags((await bench.remoteRefs("tags")).keys(), prefix)
      .filter((each) => isStable(each.version) && compareVersions(each.version, version) > 0)
      .map(({ name }) => name)
      .reverse();
  const notesUrl = release.notesUrl ?? `${github.url}/commits/${encodeURI(tag)}`;
  const isLatest = async () => !prerelease && !(await higher()).length;
  const made = await ensureRelease(github, { tag, name, notes, notesUrl, prerelease, draft, isLatest });
  // Another line may have been released between the question and the answer.
  if (!prerelease) await handOverLatest(github, tag, await higher());
  return made;
}

/** Pushes the tags, then publishes each GitHub release. Every step first looks whether it is done already. */
export async function publishReleases(
  releases: readonly Release[],
  publishing: Publishing,
): Promise<{ tag: string; url: string; uploadUrl: string }[]> {
  const { github, dryRun } = publishing;
  await pushTags(releases, publishing);
  if (!github && !dryRun)
    log.notice(
      "The tags are pushed. To publish GitHub releases too, run again with GITHUB_TOKEN and GITHUB_REPOSITORY set.",
    );

  const published = [];
  for (const release of releases) {
    const made = github && !dryRun ? await publishOnGitHub(github, publishing.bench, release) : undefined;
    published.push({ tag: tagOf(release), url: made?.html_url ?? "", uploadUrl: made?.upload_url ?? "" });
  }
  return published;
}
