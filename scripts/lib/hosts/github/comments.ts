import { log } from "../../core/messages/log.ts";
import { cutMarkdown } from "../../core/messages/markdown.ts";
import { BOT_NAME } from "../git/remote.ts";
import { createOnce, type GitHub, hasStatus, ONCE, unlessMissing } from "./client.ts";
import { graphql } from "./graphql.ts";
import { BODY_LIMIT } from "./pulls.ts";

interface Sticky {
  /** The pull request or issue. */
  number: number;
  key: string;
  /** Absent to delete the comment. */
  body?: string;
  /** Leave it when there is no comment yet. */
  onlyUpdate?: boolean;
  dryRun?: boolean;
}

interface StickyOutcome {
  action: "created" | "updated" | "unchanged" | "deleted" | "none";
  url: string;
}

const logins = new WeakMap<GitHub, Promise<string>>();

/** REST's /user refuses the workflow's and Apps' tokens; GraphQL knows them all. */
async function ownLogin(github: GitHub): Promise<string> {
  try {
    return (await graphql<{ viewer: { login: string } }>(github, "{ viewer { login } }")).viewer.login;
  } catch (error) {
    if (hasStatus(error, 403, 404)) return BOT_NAME;
    throw error;
  }
}

/** Oldest first. Anyone can type the marker, so the author must match too. */
async function findOwn(github: GitHub, number: number, marker: string) {
  const { api, repo } = github;
  const comments = await api.paginate(api.issues.listComments, { ...repo, issue_number: number, per_page: 100 });
  const marked = comments.filter(({ body }) => body?.startsWith(marker));
  const login = marked.length ? await logins.getOrInsertComputed(github, ownLogin) : "";
  return marked.filter(({ user }) => user?.login === login);
}

async function apply(github: GitHub, { number, key, body: text, onlyUpdate, dryRun }: Sticky): Promise<StickyOutcome> {
  const { api, repo } = github;
  const marker = `<!-- slipway:comment ${key} -->`;
  const body =
    text && cutMarkdown(`${marker}\n${text}`, BODY_LIMIT, "This comment is cut short at GitHub's size limit.");
  let own = await findOwn(github, number, marker);
  const creates = !own.length && body && !onlyUpdate;
  if (creates && !dryRun) {
    const create = async () => (await api.issues.createComment({ ...repo, ...ONCE, issue_number: number, body })).data;
    const created = await createOnce(create, async () => (await findOwn(github, number, marker))[0]);
    // Two runs can both have found none. Each then keeps the oldest, so they agree.
    own = await findOwn(github, number, marker);
    if (!own.length) own = [created];
  }

  const kept = body ? own[0] : undefined;
  const outdated = kept && body && kept.body !== body;
  if (!dryRun) {
    if (outdated) await api.issues.updateComment({ ...repo, comment_id: kept.id, body });
    for (const { id } of own.slice(kept ? 1 : 0))
      await unlessMissing(api.issues.deleteComment({ ...repo, comment_id: id }));
  }
  const url = kept?.html_url ?? "";
  if (creates) return { action: "created", url };
  if (kept) return { action: outdated ? "updated" : "unchanged", url };
  return { action: own.length ? "deleted" : "none", url };
}

/** Keeps exactly one comment for the key. On a fork's pull request, a token that may not comment is a notice. */
export async function setStickyComment(github: GitHub, sticky: Sticky, mayBeReadOnly = false): Promise<StickyOutcome> {
  try {
    return await apply(github, sticky);
  } catch (error) {
    if (!mayBeReadOnly || !hasStatus(error, 403)) throw error;
    log.notice(
      "This run's token may not comment, as on any pull request from a fork. The text is in the run's summary.",
    );
    return { action: "none", url: "" };
  }
}
