import { log } from "../../core/messages/log.ts";
import { columns, count } from "../../core/messages/words.ts";
import type { LoggedCommit } from "../../hosts/git/log.ts";
import { goModuleIn, goObjection } from "../../projects/manifests/go-module.ts";
import { bumpOf, ownWords } from "../versions/conventional.ts";
import { renderNotes } from "../versions/notes.ts";
import { bumped, compareVersions } from "../versions/version.ts";
import type { ComponentOptions } from "./files.ts";
import { commitsOfSpans } from "./history.ts";
import { type Standing, type Survey, survey } from "./standing.ts";

export interface Step {
  standing: Standing;
  version: string;
  commits: LoggedCommit[];
}

export function notesOf(commits: readonly LoggedCommit[], depth: number): string {
  return renderNotes(commits, { depth, hidden: ["chore", "docs"] }) || "Maintenance only.";
}

function nextVersion(standing: Standing, commits: LoggedCommit[]): string {
  const { version, name } = standing;
  const footers = commits.flatMap(
    ({ body }) => /^Release-As: *v?(\d+\.\d+\.\d+(?:-[\w.-]+)?)\s*$/im.exec(ownWords(body))?.[1] ?? [],
  );
  const asked = [standing.releaseAs ?? [], footers.slice(0, 1)].flat();
  const forward = asked.find((each) => compareVersions(each, version) > 0);
  if (forward) return forward;
  if (asked.length)
    log.warning(`${name} is to be released as ${asked[0]}, but is at ${version} already. That is ignored.`);

  const [bump, isYoung] = [bumpOf(commits), version.startsWith("0.")];
  if (bump === "major" && isYoung && standing.gentleBeforeOne) return bumped(version, "minor");
  return bumped(version, bump === "minor" && isYoung && standing.patchBeforeOne ? "patch" : bump);
}

/** The components with commits since their manifest's version, and the version that those call for. */
export async function nextSteps({ repository, head, standings }: Survey): Promise<Step[]> {
  const spans = await commitsOfSpans(
    repository,
    standings.map(({ patterns, commit }) => ({ patterns, from: commit, to: head })),
  );
  return standings.flatMap((standing, at) => {
    const commits = spans[at] ?? [];
    if (!commits.length) return [];
    const version = nextVersion(standing, commits);
    const objection = goObjection(goModuleIn(standing.folder), standing.version, version);
    if (objection) log.warning(objection);
    return objection ? [] : { standing, commits, version };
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
