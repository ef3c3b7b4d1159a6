import { log } from "../../core/messages/log.ts";
import { cutMarkdown } from "../../core/messages/markdown.ts";
import { createOnce, type GitHub, ONCE, unlessMissing } from "./client.ts";

const NOTES_LIMIT = 125_000;

interface ReleaseDraft {
  tag: string;
  notes: string;
  /** Where notes that are too long can be read whole. */
  notesUrl: string;
  /** By default the tag. */
  name?: string;
  prerelease: boolean;
  /** It is left for a person to publish. */
  draft?: boolean;
  /** Asked at the last moment. */
  isLatest(): Promise<boolean>;
}

export function publishedRelease({ api, repo }: GitHub, tag: string) {
  return unlessMissing(api.repos.getReleaseByTag({ ...repo, tag }));
}

/** Marks a draft that was waiting for its tag, to tell it from a release that someone has withdrawn. */
const AWAITED = "<!-- slipway:publishing -->";

/** A draft is found by no tag, so only the list shows it. */
async function releaseOrDraft(github: GitHub, tag: string) {
  const { api, repo } = github;
  const listed = () => api.paginate(api.repos.listReleases, { ...repo, per_page: 100 });
  return (await publishedRelease(github, tag)) ?? (await listed()).find(({ tag_name }) => tag_name === tag);
}

/** Call it before the tag is pushed or moved. Only then does `ensureRelease` publish a draft for that tag. */
export async function claimDraft(github: GitHub, tag: string): Promise<void> {
  const release = await releaseOrDraft(github, tag);
  if (!release?.draft || release.body?.includes(AWAITED)) return;
  const body = `${release.body ?? ""}\n${AWAITED}`;
  await github.api.repos.updateRelease({ ...github.repo, release_id: release.id, tag_name: tag, body });
}

/** Publishes the release of a tag that exists, and gives its addresses. One that was published is its maintainers' from then on. */
export async function ensureRelease(
  github: GitHub,
  { tag, notes, notesUrl, name = tag, prerelease, draft = false, isLatest }: ReleaseDraft,
): Promise<{ html_url: string; upload_url: string }> {
  const { api, repo } = github;
  const find = () => releaseOrDraft(github, tag);
  const found = await find();
  if (found && !(found.draft && found.body?.includes(AWAITED))) {
    if (found.draft && !draft) log.notice(`The release of ${tag} was turned into a draft, and stays one.`);
    return found;
  }
  const body = cutMarkdown(notes, NOTES_LIMIT, `These notes are cut short. [Read them whole](${notesUrl}).`);
  const fields = {
    ...repo,
    tag_name: tag,
    body,
    prerelease,
    draft,
    make_latest: `${!draft && (await isLatest())}` as const,
  };
  if (found) return (await api.repos.updateRelease({ ...fields, release_id: found.id })).data;
  return createOnce(async () => (await api.repos.createRelease({ ...fields, ...ONCE, name })).data, find);
}

/** Where `from` is the Latest, hands that to the first of the tags whose release is published. */
export async function handOverLatest(github: GitHub, from: string, tags: string[]): Promise<void> {
  const { api, repo } = github;
  if (!tags.length || (await unlessMissing(api.repos.getLatestRelease(repo)))?.tag_name !== from) return;
  for (const tag of tags) {
    const release = await publishedRelease(github, tag);
    if (!release || release.prerelease) continue;
    await api.repos.updateRelease({ ...repo, release_id: release.id, make_latest: "true" });
    return;
  }
}

/** The tags whose release needs nothing more: it is published, or a draft that a person made of it. */
export async function releasedTags({ api, repo }: GitHub): Promise<Set<string>> {
  const releases = await api.paginate(api.repos.listReleases, { ...repo, per_page: 100 });
  return new Set(
    releases.filter(({ draft, body }) => !(draft && body?.includes(AWAITED))).map(({ tag_name }) => tag_name),
  );
}
