import { columns, count } from "../../core/messages/words.ts";
import type { LoggedCommit } from "../../hosts/git/log.ts";
import { bumpOf } from "../versions/conventional.ts";
import { renderNotes } from "../versions/notes.ts";
import { bumped } from "../versions/version.ts";
import { commitsOfSpans } from "./history.ts";
import { type ComponentOptions, type Standing, type Survey, survey } from "./standing.ts";

export interface Step {
  standing: Standing;
  version: string;
  commits: LoggedCommit[];
}

export function notesOf(commits: readonly LoggedCommit[], depth: number): string {
  return renderNotes(commits, { depth, hidden: ["chore", "docs"] }) || "Maintenance only.";
}

/** The components with commits since their manifest's version, and the version that those call for. */
export async function nextSteps({ repository, head, standings }: Survey): Promise<Step[]> {
  const spans = await commitsOfSpans(
    repository,
    standings.map(({ patterns, commit }) => ({ patterns, from: commit, to: head })),
  );
  return standings.flatMap((standing, at) => {
    const commits = spans[at] ?? [];
    const bump = bumpOf(commits);
    const isGentle = bump === "major" && standing.gentleBeforeOne && standing.version.startsWith("0.");
    return commits.length ? { standing, commits, version: bumped(standing.version, isGentle ? "minor" : bump) } : [];
  });
}

export function describe({ name, prefix }: Standing, previous: string | undefined, version: string) {
  return { component: name, previous: previous ?? null, version, tag: prefix + version };
}

export async function plan(options: ComponentOptions) {
  const state = await survey(options);
  const steps = await nextSteps(state);
  const planned = state.standings.flatMap((standing) => {
    const step = steps.find((each) => each.standing === standing);
    if (standing.commit && !standing.isTagged)
      return {
        ...describe(standing, standing.earlier?.version, standing.version),
        why: "in the manifest, and not yet tagged",
      };
    return step
      ? { ...describe(standing, standing.version, step.version), why: count(step.commits.length, "commit") }
      : [];
  });
  const rows = planned.map(({ component, previous, tag, why }) => [component, `${previous ?? "new"} -> ${tag}`, why]);
  return {
    outputs: { releases: planned.map(({ why, ...release }) => release), "has-releases": planned.length > 0 },
    report: columns(rows, "") || "There is nothing to release.",
  };
}
