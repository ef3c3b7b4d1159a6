// The changes that each package has had since its last release.
import { log } from "../../core/messages/log.ts";
import { type LoggedCommit, readLog } from "../../hosts/git/log.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { type Change, changesIn, looksReleasable, overrideIn } from "./changes.ts";
import type { Standing, Survey } from "./standing.ts";

/** The commits since a release, newest first. */
interface Span {
  counted: LoggedCommit[];
  /** Written before that release, and merged after it. */
  late: LoggedCommit[];
}

const USUAL_DEPTH = 500;

const isIn = (folder: string) => (file: string) => folder === "." || file.startsWith(`${folder}/`);

/** A file is the deepest package's, and the root's as well. A commit without files is everyone's. */
function concerns({ files }: LoggedCommit, own: Standing, all: readonly Standing[]): boolean {
  const excluded = (own.settings["exclude-paths"] ?? []).map((path) => path.replace(/^\/+|\/+$/g, ""));
  const inside = files.filter(isIn(own.folder));
  const isExcluded = (file: string) => excluded.some((folder) => isIn(folder)(file));
  if (own.settings["exclude-paths"] && inside.every(isExcluded)) return false;
  if (own.folder === "." || !files.length) return true;
  const deeper = all.filter(({ folder }) => isIn(own.folder)(folder));
  return inside.some((file) => !deeper.some(({ folder }) => isIn(folder)(file)));
}

/** A merged pull request's description can put its commit's message right. By that commit. */
async function overrides({ api, repo }: GitHub, oldest: string): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  const query = { ...repo, state: "closed", sort: "updated", direction: "desc", per_page: 100 } as const;
  for await (const { data } of api.paginate.iterator(api.pulls.list, query)) {
    for (const { body, merged_at, merge_commit_sha } of data) {
      const message = overrideIn(body ?? "");
      if (message && merged_at && merge_commit_sha) found.set(merge_commit_sha, message);
    }
    if (data.some(({ updated_at }) => Date.parse(updated_at) < Date.parse(oldest))) break;
  }
  return found;
}

/** Release Please reads the history by date, and stops at the last release. */
async function splitByDate({ repository, head }: Survey, commits: LoggedCommit[], release: string): Promise<Span> {
  const releasedAt = await repository.text(["log", "-1", "--format=%ct", release]);
  const newer = new Set(await repository.list(["rev-list", `--max-age=${releasedAt}`, head, `^${release}`]));
  return { counted: commits.filter(({ id }) => newer.has(id)), late: commits.filter(({ id }) => !newer.has(id)) };
}

/** By the commit that each follows. */
async function readSpans(state: Survey) {
  const { repository, head, config, standings, options } = state;
  const known = async (commit?: string | null) => (commit && (await repository.commit(commit)) ? [commit] : []);
  const last = await known(config["last-release-sha"]);
  const bootstrap = await known(config["bootstrap-sha"]);
  const spans = new Map<string | undefined, Span>();
  for (const from of new Set(standings.map(({ commit }) => commit))) {
    const ends = [...last, ...(from ? [from] : bootstrap)].map((commit) => `^${commit}`);
    const depth = from ? [] : [`--max-count=${config["commit-search-depth"] ?? USUAL_DEPTH}`];
    const commits = await readLog(repository, [head, ...ends], ["--name-only", "--diff-merges=first-parent", ...depth]);
    const goesByDate = from && !options.countLateCommits;
    spans.set(from, goesByDate ? await splitByDate(state, commits, from) : { counted: commits, late: [] });
  }
  return spans;
}

function warnOfLateCommits(spans: Map<string | undefined, Span>, standings: readonly Standing[]): void {
  const late = standings.flatMap(
    (own) => spans.get(own.commit)?.late.filter((commit) => concerns(commit, own, standings)) ?? [],
  );
  const named = late
    .filter(({ subject }) => looksReleasable(subject))
    .map(({ id, subject }) => `${id.slice(0, 7)} (${subject})`);
  if (!named.length) return;
  log.warning(
    `Left out, as by Release Please, for being dated before the last release: ${[...new Set(named)].join(", ")}. ` +
      "Set count-late-commits to count such commits.",
  );
}

export async function changesOf(state: Survey, github: GitHub | undefined): Promise<Map<Standing, Change[]>> {
  const { repository, standings, options } = state;
  const spans = await readSpans(state);
  warnOfLateCommits(spans, standings);
  const [longest] = [...spans.values()].toSorted((a, b) => b.counted.length - a.counted.length);
  const oldest = longest?.counted.at(-1);
  const corrected =
    github && oldest
      ? await overrides(github, await repository.text(["log", "-1", "--format=%cI", oldest.id]))
      : undefined;

  const read = new Map<string, Change[]>();
  const changesInCommit = ({ id, message }: LoggedCommit) =>
    read.getOrInsertComputed(id, () => {
      const splitsParagraphs = options.rules !== "release-please-16";
      const { changes, unread } = changesIn(corrected?.get(id) ?? message, id, splitsParagraphs);
      for (const line of unread)
        log.warning(
          `${id.slice(0, 7)} (${line}) is left out, as by Release Please: its body has a line that the grammar refuses. ` +
            "Give its pull request's description the message between BEGIN_COMMIT_OVERRIDE and END_COMMIT_OVERRIDE.",
        );
      return changes;
    });
  return new Map(
    standings.map((own) => {
      const commits = (spans.get(own.commit)?.counted ?? []).filter((commit) => concerns(commit, own, standings));
      return [own, commits.flatMap(changesInCommit)];
    }),
  );
}
