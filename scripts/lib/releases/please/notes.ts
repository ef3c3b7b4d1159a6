// A release's section of the changelog, in the form that Release Please writes.
import { today } from "../changelog/dates.ts";
import type { Change } from "./changes.ts";
import type { Section } from "./settings.ts";

export interface Links {
  /** Such as https://github.com. */
  host: string;
  /** `owner/name` */
  slug: string;
}

const MENTION = /\B@([a-z0-9](?:-?[a-z0-9/]){0,38})/g;
const CODE_OR_BRACKET = /``[^`].*[^`]``|`[^`]*`|[<>]/g;
const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;" };

const issueLink = ({ host, slug }: Links, issue: string) => `[#${issue}](${host}/${slug}/issues/${issue})`;
const scopeOf = ({ scope }: Change) => (scope && scope !== "*" ? `**${scope}:** ` : "");

function linked(subject: string, links: Links): string {
  return subject
    .replace(CODE_OR_BRACKET, (found) => ENTITIES[found] ?? found)
    .replace(/#(\d+)/g, (_, issue) => issueLink(links, issue))
    .replace(MENTION, (found, user) => (user.includes("/") ? found : `[${found}](${links.host}/${user})`));
}

function itemOf(change: Change, links: Links): string {
  const { commit, subject, issues } = change;
  const inSubject = [...subject.matchAll(/#(\d+)/g)].map(([, issue]) => issue);
  const others = issues.filter((issue) => !inSubject.includes(issue)).map((issue) => issueLink(links, issue));
  return [
    `* ${scopeOf(change)}${linked(subject, links)}`,
    commit && ` ([${commit.slice(0, 7)}](${links.host}/${links.slug}/commit/${commit}))`,
    others.length ? `, refs ${others.join(" ")}` : "",
  ].join("");
}

/** `undefined` for a change that is not shown. */
function titleOf(change: Change, sections: readonly Section[]): string | undefined {
  const section = sections.find(
    ({ type, scope }) => type === change.type.toLowerCase() && (!scope || scope === change.scope),
  );
  const isShown = change.breaking || change.releaseAs || (section && !section.hidden);
  if (!isShown) return undefined;
  return section ? (section.section ?? "") : change.type;
}

/** Empty where no change is shown, which makes no release. */
export function notesFor(changes: readonly Change[], sections: readonly Section[], links: Links): string {
  const groups = Map.groupBy(changes, (change) => titleOf(change, sections));
  const rank = (title: string) => sections.findIndex(({ section }) => section === title);
  const titles = [...groups.keys()].filter((title) => title !== undefined).sort((a, b) => rank(a) - rank(b));
  const sortKey = (change: Change) => change.scope + linked(change.subject, links);
  const listed = titles.map((title) => {
    const own = (groups.get(title) ?? []).toSorted((a, b) => sortKey(a).localeCompare(sortKey(b), "en"));
    return [...(title ? [`### ${title}\n`] : []), ...own.map((change) => itemOf(change, links))].join("\n");
  });
  const warnings = changes.flatMap((change) => {
    const note = change.breaking?.replace(/\(#(\d+)\)/, (_, issue) => `(${issueLink(links, issue)})`);
    return note ? `* ${scopeOf(change)}${note}` : [];
  });
  return (warnings.length ? `### ⚠ BREAKING CHANGES\n\n${warnings.join("\n")}\n\n` : "") + listed.join("\n\n\n");
}

export function headingFor(version: string, tags: { previous?: string; next: string }, { host, slug }: Links): string {
  const title = tags.previous ? `[${version}](${host}/${slug}/compare/${tags.previous}...${tags.next})` : version;
  return `## ${title} (${today()})`;
}

export function withDependencyNotes(notes: string, lines: readonly string[]): string {
  if (!lines.length) return notes;
  const list = ["* The following workspace dependencies were updated", ...lines].join("\n");
  const own = /^### Dependencies\n(?:\n.+)+/m;
  if (own.test(notes)) return notes.replace(own, (section) => `${section}\n${list}`);
  return [notes, `### Dependencies\n\n${list}`].filter(Boolean).join("\n\n\n");
}
