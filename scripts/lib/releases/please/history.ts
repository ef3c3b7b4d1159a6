// The changes that each package has had since its last release.
import { log } from "../../core/messages/log.ts";
import { type LoggedCommit, readLog } from "../../hosts/git/log.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { type Change, changesIn, overrideIn } from "./changes.ts";
import type { Standing, Survey } from "./standing.ts";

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

/** Newest first, by the commit that they follow. */
async function readSpans({ repository, head, config, standings }: Survey) {
  const known = async (commit?: string | null) => (commit && (await repository.commit(commit)) ? [commit] : []);
  const last = await known(config["last-release-sha"]);
  const bootstrap = await known(config["bootstrap-sha"]);
  const spans = new Map<string | undefined, LoggedCommit[]>();
  for (const from of new Set(standings.map(({ commit }) => commit))) {
    const ends = [...last, ...(from ? [from] : bootstrap)].map((commit) => `^${commit}`);
    const depth = from ? [] : [`--max-count=${config["commit-search-depth"] ?? USUAL_DEPTH}`];
    spans.set(
      from,
      await readLog(repository, [head, ...ends], ["--name-only", "--diff-merges=first-parent", ...depth]),
    );
  }
  return spans;
}

export async function changesOf(state: Survey, github: GitHub | undefined): Promise<Map<Standing, Change[]>> {
  const { repository, standings } = state;
  const spans = await readSpans(state);
  const oldest = [...spans.values()].toSorted((a, b) => b.length - a.length)[0]?.at(-1);
  const corrected =
    github && oldest
      ? await overrides(github, await repository.text(["log", "-1", "--format=%cI", oldest.id]))
      : undefined;

  const read = new Map<string, Change[]>();
  const changesInCommit = ({ id, subject, body }: LoggedCommit) =>
    read.getOrInsertComputed(id, () => {
      const { changes, unread } = changesIn(corrected?.get(id) ?? `${subject}\n\n${body}`, id);
      for (const line of unread)
        log.warning(
          `${id.slice(0, 7)} (${line}) is left out, as by Release Please: its body has a line that the grammar refuses. ` +
            "Give its pull request's description the message between BEGIN_COMMIT_OVERRIDE and END_COMMIT_OVERRIDE.",
        );
      return changes;
    });
  return new Map(
    standings.map((own) => {
      const commits = (spans.get(own.commit) ?? []).filter((commit) => concerns(commit, own, standings));
      return [own, commits.flatMap(changesInCommit)];
    }),
  );
}
