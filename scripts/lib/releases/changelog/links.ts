import { type Changelog, findRelease, latestVersion } from "./document.ts";
import { INLINE_LINK } from "./headings.ts";
import type { Section } from "./section.ts";

/** The label by which a heading refers to a link definition. */
export function labelOf(title: string): string | undefined {
  const [, text, explicit] = /\[([^\]]+)\](?:\[([^\]]*)\]|(?!\())/.exec(title) ?? [];
  return explicit || text;
}

export function definitionFor({ outline }: Changelog, label: string | undefined) {
  return label === undefined ? undefined : outline.definition(label);
}

function urlOf(changelog: Changelog, { heading, version }: Section): string | undefined {
  return (
    INLINE_LINK.exec(heading.title)?.[0] ??
    definitionFor(changelog, labelOf(heading.title) ?? version ?? heading.title)?.url
  );
}

interface CompareLink {
  repository: string;
  from: string;
  to: string;
  between(from: string, to: string): string;
}

function readCompareLink(url = ""): CompareLink | undefined {
  const [, repository, route, from, dots, to, query] =
    /^(.*?)((?:\/-)?\/compare\/)(.+?)(\.{2,3})([^?#]+)(.*)$/.exec(url) ?? [];
  if (!repository || !from || !to) return undefined;
  return { repository, from, to, between: (a, b) => `${repository}${route}${a}${dots}${b}${query}` };
}

/** The newest link that compares two refs. */
export function compareLinkOf(changelog: Changelog): CompareLink | undefined {
  for (const section of changelog.sections) {
    const link = readCompareLink(urlOf(changelog, section));
    if (link) return link;
  }
  return undefined;
}

/** What stands before the version in the tag that a release's link names; by default the newest such link. */
export function tagPrefixOfLinks(changelog: Changelog, releases = changelog.releases): string | undefined {
  for (const release of releases) {
    const url = urlOf(changelog, release) ?? "";
    const tag = readCompareLink(url)?.to ?? /\/(?:tags?|tree|commits)\/(.+)$/.exec(url)?.[1];
    if (release.version && tag?.endsWith(release.version)) return unescapeUrl(tag.slice(0, -release.version.length));
  }
  const { unreleased } = changelog;
  const [from, latest] = [unreleased && readCompareLink(urlOf(changelog, unreleased))?.from, latestVersion(changelog)];
  return from && latest && from.endsWith(latest) ? unescapeUrl(from.slice(0, -latest.length)) : undefined;
}

const unescapeUrl = (text: string) =>
  text.replace(/%([0-7][0-9a-f])/gi, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));

export interface ReleaseLinks {
  release?: string;
  unreleased?: string;
}

/** Where the new release's heading and the Unreleased heading should lead. Absent where the file has no such links. */
export function linksAfterRelease(
  changelog: Changelog,
  version: string,
  tags: { next: string; previous?: string },
): ReleaseLinks {
  const latest = latestVersion(changelog);
  const latestRelease = latest ? findRelease(changelog, latest) : undefined;
  const latestUrl = latestRelease && urlOf(changelog, latestRelease);
  const unreleasedUrl = changelog.unreleased?.version
    ? undefined
    : changelog.unreleased && urlOf(changelog, changelog.unreleased);
  const open = readCompareLink(unreleasedUrl ?? definitionFor(changelog, "unreleased")?.url);
  const compare = open ?? compareLinkOf(changelog);
  const unreleased = compare?.between(tags.next, open?.to ?? "HEAD");

  // A file whose releases link to their own pages keeps doing so, but its first release has nothing to compare with.
  const linksToPages =
    latest && latestUrl?.includes(latest) && !readCompareLink(latestUrl) && (changelog.releases.length > 1 || !compare);
  if (linksToPages) {
    const earlier = changelog.releases.find((release) => release !== latestRelease)?.version;
    const moved = (url: string) =>
      url
        .split(latest)
        .map((part) => (earlier ? part.replaceAll(earlier, latest) : part))
        .join(version);
    return {
      release: moved(latestUrl as string),
      unreleased: unreleased ?? unreleasedUrl?.replaceAll(latest, version),
    };
  }
  if (compare && tags.previous) return { release: compare.between(tags.previous, tags.next), unreleased };
  const repository = compare?.repository ?? /^(.*)\/(?:commits|tree)\/[^/]+$/.exec(unreleasedUrl ?? "")?.[1];
  if (!repository) return {};
  return {
    release: `${repository}/releases/tag/${tags.next}`,
    unreleased: unreleased ?? `${repository}/compare/${tags.next}...HEAD`,
  };
}
