import { cutMarkdown } from "../../core/messages/markdown.ts";
import { createOnce, type GitHub, ONCE, unlessMissing } from "./client.ts";

const NOTES_LIMIT = 125_000;

interface ReleaseDraft {
  tag: string;
  notes: string;
  /** Where notes that are too long can be read whole. */
  notesUrl: string;
  prerelease: boolean;
  latest: boolean;
}

export function publishedRelease({ api, repo }: GitHub, tag: string) {
  return unlessMissing(api.repos.getReleaseByTag({ ...repo, tag }));
}

/** Creates the release of a tag that exists, or brings it up to date, and gives its address. */
export async function upsertRelease(
  github: GitHub,
  { tag, notes, notesUrl, prerelease, latest }: ReleaseDraft,
): Promise<string> {
  const { api, repo } = github;
  const body = cutMarkdown(notes, NOTES_LIMIT, `These notes are cut short. [Read them whole](${notesUrl}).`);
  const fields = { ...repo, body, prerelease, draft: false, make_latest: `${latest}` as const };
  // A draft has no tag yet, so only the list shows it.
  const find = async () =>
    (await publishedRelease(github, tag)) ??
    (await api.paginate(api.repos.listReleases, { ...repo, per_page: 100 })).find(({ tag_name }) => tag_name === tag);
  const create = async () => (await api.repos.createRelease({ ...fields, ...ONCE, tag_name: tag, name: tag })).data;

  const release = (await find()) ?? (await createOnce(create, find));
  if (!release.draft && release.body === body && release.prerelease === prerelease) return release.html_url;
  return (await api.repos.updateRelease({ ...fields, release_id: release.id, tag_name: tag })).data.html_url;
}

export async function releasedTags({ api, repo }: GitHub): Promise<Set<string>> {
  const releases = await api.paginate(api.repos.listReleases, { ...repo, per_page: 100 });
  return new Set(releases.filter(({ draft }) => !draft).map(({ tag_name }) => tag_name));
}
