import { asProse } from "../../core/messages/markdown.ts";
import type { LoggedCommit } from "../../hosts/git/log.ts";
import { changesIn } from "./conventional.ts";

const TITLES = ["Breaking changes", "Features", "Fixes", "Other"] as const;

/** Each commit stands once. A hidden type shows all the same when it is breaking. */
export function renderNotes(
  commits: readonly LoggedCommit[],
  { depth = 2, hidden = [] as readonly string[] } = {},
): string {
  const lines = new Map<(typeof TITLES)[number], string[]>(TITLES.map((title) => [title, []]));
  const changes = commits.flatMap((commit) => changesIn(commit).map((change) => ({ ...commit, ...change })));
  for (const { id, subject, type, scope, description, breaking, note } of changes) {
    if (type && hidden.includes(type) && !breaking) continue;
    const title = breaking ? "Breaking changes" : type === "feat" ? "Features" : type === "fix" ? "Fixes" : "Other";
    const text =
      title === "Other" ? asProse(subject) : `${scope ? `**${asProse(scope)}:** ` : ""}${asProse(description)}`;
    lines.get(title)?.push(`- ${text || "No message"} (${id.slice(0, 7)})${note ? `\n  - ${asProse(note)}` : ""}`);
  }
  const groups = [...lines].filter(([, items]) => items.length);
  return groups.map(([title, items]) => `${"#".repeat(depth)} ${title}\n\n${items.join("\n")}`).join("\n\n");
}
