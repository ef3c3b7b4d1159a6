import { UsageError } from "../core/messages/errors.ts";
import { log } from "../core/messages/log.ts";
import { nearest } from "../core/messages/words.ts";
import type { MergeSettings } from "../core/script/event.ts";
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

interface Subject {
  what: string;
  text: string;
  /** It may or may not become the commit's subject. */
  unsure?: boolean;
}

/** Whether a squash takes a lone commit's subject in place of the title; `undefined` where the settings are withheld. */
function squashTakesCommit({ allow_squash_merge, squash_merge_commit_title }: MergeSettings): boolean | undefined {
  if (allow_squash_merge === false) return false;
  return squash_merge_commit_title ? squash_merge_commit_title !== "PR_TITLE" : undefined;
}

/** The title as it is now, and the subject that would take its place in a squash. */
async function subjectsOf(pr: number | undefined): Promise<Subject[]> {
  const pull = readEvent().payload.pull_request;
  const [number, github] = [pr ?? pull?.number, await connectIfPossible()];
  if (!number || !github) {
    if (pull?.title === undefined)
      throw new UsageError('There is no title to check. Pass one, as in --title "fix: a thing".');
    return [{ what: "title", text: pull.title }];
  }
  const { getPull, pullCommits } = await import("../hosts/github/pulls.ts");
  const [current, commits] = await Promise.all([getPull(github, number), pullCommits(github, number)]);
  const title = { what: "title", text: current.title };
  const [only, ...others] = commits.filter(({ parents }) => parents.length < 2);
  if (!only || others.length) return [title];

  // The API tells the present settings, but only to a token that may write. The event has them as they were.
  const { data: repository } = await github.api.repos.get(github.repo);
  const isTaken = squashTakesCommit(repository) ?? squashTakesCommit(pull?.base?.repo ?? {});
  if (isTaken === false) return [title];
  const what = `only commit's subject, which a squash ${isTaken ? "would" : "may"} take as its title,`;
  return [title, { what, text: only.commit.message.split("\n")[0] ?? "", unsure: !isTaken }];
}

export async function checkTitle({ title, pr, types }: { title?: string; pr?: number; types: string[] }) {
  if (readEvent().name === "merge_group")
    return { outputs: { suggestion: "" }, report: "The titles were checked before they entered the queue." };
  const subjects: Subject[] = title === undefined ? await subjectsOf(pr) : [{ what: "title", text: title }];
  for (const { what, text, unsure } of subjects) {
    const { type } = readConventional(text);
    if (type && types.includes(type) && text.startsWith(type)) continue;
    const suggestion = suggestTitle(text, types);
    const problem = `The ${what} ${JSON.stringify(text)} is not <type>(<scope>): <subject>.`;
    if (unsure) {
      log.warning(`${problem} This run cannot read the repository's squash settings.`);
      continue;
    }
    log.error(`${problem} The types are ${types.join(", ")}. Try: ${suggestion}`);
    return { outputs: { suggestion }, report: `Try: ${suggestion}`, failed: true };
  }
  return { outputs: { suggestion: "" }, report: "The title is a Conventional Commit." };
}
