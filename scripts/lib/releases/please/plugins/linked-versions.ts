// The components of a group are all released whenever one is, at the highest version that any is due for.
import { highest } from "../../versions/version.ts";
import { type Candidate, notesOf } from "../candidates.ts";
import type { Change } from "../changes.ts";
import type { Links } from "../notes.ts";
import type { Plugin } from "../settings.ts";
import type { Standing } from "../standing.ts";

export function linkVersions(
  { groupName, components, merge }: Plugin,
  candidates: readonly Candidate[],
  changes: ReadonlyMap<Standing, Change[]>,
  links: Links,
): Candidate[] {
  const members = [...changes.keys()].filter(({ nameInTag }) => nameInTag && components?.includes(nameInTag));
  const isMember = ({ standing }: Candidate) => members.includes(standing);
  const version = highest(candidates.filter(isMember).map((each) => each.version));
  if (!version) return [...candidates];

  function following(standing: Standing, releaseAs: string): Omit<Candidate, "version"> {
    const subject = `Synchronize ${groupName} versions`;
    const change = { commit: "", type: "chore", scope: standing.nameInTag, subject, releaseAs, issues: [] };
    const notes = notesOf(standing, [...(changes.get(standing) ?? []), change], links);
    return { standing, notes, reason: `linked with ${groupName}` };
  }
  const group = merge === false ? undefined : { name: groupName ?? undefined };
  const linked = members.map((standing) => {
    const own = candidates.find((each) => each.standing === standing) ?? following(standing, version);
    return { ...own, version, group };
  });
  return [...candidates.filter((each) => !isMember(each)), ...linked];
}
