import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { nearest } from "../core/messages/words.ts";
import { readEvent } from "../core/script/event.ts";
import { connectIfPossible } from "../hosts/github/optional.ts";
import { readConventional } from "../releases/versions/conventional.ts";

const HINTS: [RegExp, string][] = [
  [/^(feature|add|implement|support|introduce|allow|new)/i, "feat"],
  [/^(fix|bug|hotfix|correct|repair|prevent|resolve)/i, "fix"],
  [/^(doc|readme)/i, "docs"],
  [/^(refactor|rename|simplif|move)/i, "refactor"],
  [/^test/i, "test"],
  [/^revert/i, "revert"],
];

/** The nearest title that would pass. */
export function suggestTitle(title: string, types: readonly string[]): string {
  const typed = /^\[?([a-z]+)\s*(!)?\s*(?:\(\s*([^()]*?)\s*\))?\s*(!)?\s*(?::|\]:?|\/| - )\s*(.*)$/i.exec(title.trim());
  const [, word = "", early, scope, late, rest = ""] = typed ?? [];
  const guess = (text: string) => HINTS.find(([pattern, type]) => pattern.test(text) && types.includes(type))?.[1];
  const named = typed ? (nearest(word, types) ?? guess(word)) : undefined;
  const description =
    (typed ? rest : title.trim()).replace(/^[A-Z](?![A-Z])/, (letter) => letter.toLowerCase()) || "say what changes";
  const type = named ?? guess(description) ?? (types.includes("chore") ? "chore" : types[0]);
  const area = scope || (named ? "" : word.toLowerCase());
  return `${type}${area && `(${area})`}${early ?? late ?? ""}: ${description}`;
}

/** The title as it is now, and the subject that would take its place in a squash. */
async function subjectsOf(pr: number | undefined): Promise<[what: string, text: string][]> {
  const pull = readEvent().payload.pull_request;
  const [number, github] = [pr ?? pull?.number, await connectIfPossible()];
  if (!number || !github) {
    if (pull?.title === undefined)
      throw new UsageError('There is no title to check. Pass one, as in --title "fix: a thing".');
    return [["title", pull.title]];
  }
  const { getPull, pullCommits } = await import("../hosts/github/pulls.ts");
  const [{ title }, commits, { data: settings }] = await Promise.all([
    getPull(github, number),
    pullCommits(github, number),
    github.api.repos.get(github.repo),
  ]);
  const [only, ...others] = commits.filter(({ parents }) => parents.length < 2);
  const isUsed =
    only &&
    !others.length &&
    settings.allow_squash_merge !== false &&
    settings.squash_merge_commit_title !== "PR_TITLE";
  return isUsed
    ? [
        ["title", title],
        ["only commit's subject, which a squash would take as its title,", only.commit.message.split("\n")[0] ?? ""],
      ]
    : [["title", title]];
}

export async function checkTitle({ title, pr, types }: { title?: string; pr?: number; types: string[] }) {
  if (readEvent().name === "merge_group")
    return { outputs: { suggestion: "" }, report: "The titles were checked before they entered the queue." };
  for (const [what, text] of title === undefined ? await subjectsOf(pr) : [["title", title]]) {
    const { type } = readConventional(text as string);
    if (type && types.includes(type) && text?.startsWith(type)) continue;
    const suggestion = suggestTitle(text as string, types);
    log.error(
      `The ${what} ${JSON.stringify(text)} is not <type>(<scope>): <subject>. The types are ${types.join(", ")}. Try: ${suggestion}`,
    );
    return { outputs: { suggestion }, report: `Try: ${suggestion}`, failed: true };
  }
  return { outputs: { suggestion: "" }, report: "The title is a Conventional Commit." };
}
