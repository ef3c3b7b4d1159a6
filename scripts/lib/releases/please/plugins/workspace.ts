// What needs a released package of its own workspace is released too, with the new version as its requirement.
import type { Drafts } from "../../stamp/drafts.ts";
import type { Candidate } from "../candidates.ts";
import { withDependencyNotes } from "../notes.ts";
import type { Plugin } from "../settings.ts";
import type { Standing } from "../standing.ts";
import { isSnapshot } from "../version.ts";
import { javaVersionAfter, versionAfter } from "../versioning.ts";

export interface Member {
  name: string;
  folder: string;
  version: string;
  /** The names of what it depends on. */
  needs: string[];
}

/** The new versions, by the members' names. */
export type Versions = ReadonlyMap<string, string>;

export interface Workspace {
  releaseTypes: string[];
  members: Member[];
  /** The lines that tell which of its requirements move. */
  notesOn(member: Member, versions: Versions): string[];
  /** Writes its version, its requirements and the workspace's lockfile. */
  write(drafts: Drafts, member: Member, versions: Versions): void;
}

export interface Linked {
  candidates: Candidate[];
  /** Writes the workspace's side of those that a pull request has. */
  write(drafts: Drafts, proposed: readonly Candidate[]): void;
}

function withDependents(members: readonly Member[], start: readonly Member[]): Member[] {
  const names = new Set(start.map(({ name }) => name));
  const more = members.filter(({ name, needs }) => !names.has(name) && needs.some((each) => names.has(each)));
  return more.length ? withDependents(members, [...start, ...more]) : [...start];
}

export function linkWorkspace(
  workspace: Workspace,
  { merge, updateAllPackages }: Plugin,
  candidates: readonly Candidate[],
  standings: readonly Standing[],
): Linked {
  const { members, releaseTypes } = workspace;
  const inScope = standings.filter(({ typeName }) => releaseTypes.includes(typeName));
  /** A Maven package's modules are released as part of it. */
  const packageOf = ({ folder }: Member) =>
    inScope.find((each) => each.folder === folder) ??
    inScope.findLast((each) => each.type.hasSnapshots && (each.folder === "." || folder.startsWith(`${each.folder}/`)));
  const candidateOf = (member: Member) => candidates.find(({ standing }) => standing === packageOf(member));

  const due = members.filter(candidateOf);
  if (!due.length) return { candidates: [...candidates], write() {} };
  const reached = withDependents(members, updateAllPackages ? members : due);
  function versionOf(member: Member): string {
    const settings = packageOf(member)?.settings ?? {};
    const step = isSnapshot(member.version) ? javaVersionAfter : versionAfter;
    return candidateOf(member)?.version ?? step(member.version, [], settings);
  }
  const versions = new Map(reached.map((member) => [member.name, versionOf(member)]));

  const linked = [...Map.groupBy(reached, packageOf)].flatMap(([standing, own]): Candidate[] => {
    const [first] = own;
    if (!standing || !first) return [];
    const before = candidateOf(first) ?? { standing, version: versionOf(first), notes: "", reason: "a dependency" };
    const lines = own.flatMap((member) => workspace.notesOn(member, versions));
    const staysAlone = merge === false || (candidateOf(first) && standing.settings["separate-pull-requests"]);
    const group = before.group ?? (staysAlone ? undefined : {});
    return [{ ...before, notes: withDependencyNotes(before.notes, [...new Set(lines)]), group }];
  });
  const isLinked = ({ standing }: Candidate) => linked.some((each) => each.standing === standing);
  return {
    candidates: [...candidates.filter((each) => !isLinked(each)), ...linked],
    write(drafts, proposed) {
      const own = proposed.filter(isLinked).map(({ standing }) => standing);
      // A member that the config does not list has no pull request of its own, and goes with any.
      const isProposed = (member: Member) => own.some((each) => each === (packageOf(member) ?? each));
      for (const member of reached.filter(isProposed)) workspace.write(drafts, member, versions);
    },
  };
}

/** As a nested list, each kind of dependency above its own. */
export function listedByKind(moves: readonly { kind: string; line: string }[]): string[] {
  return [...Map.groupBy(moves, ({ kind }) => kind)].flatMap(([kind, own]) => [
    `  * ${kind}`,
    ...own.map(({ line }) => `    * ${line}`),
  ]);
}
