import { columns } from "../../core/messages/words.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Workbench } from "../../hosts/git/workbench.ts";
import { connect, type GitHub } from "../../hosts/github/client.ts";
import { connectIfPossible } from "../../hosts/github/optional.ts";
import { openPulls, type PullRequest } from "../../hosts/github/pulls.ts";
import { baseBranch, type ComponentOptions, editsFor, type PrepareOptions } from "../components/files.ts";
import { pullOutputs } from "../components/outputs.ts";
import { isRolledFurther, rollPull, withdrawPull } from "../publishing/rolling-pull.ts";
import type { Candidate } from "./candidates.ts";
import { findDue } from "./due.ts";
import { nameOf } from "./packages.ts";
import { commonBranch, type Proposal, proposalsFor } from "./proposals.ts";
import { awaitsTag } from "./publish.ts";
import { type Standing, survey } from "./standing.ts";
import { isSnapshot } from "./version.ts";

const NOTHING = "There is nothing to release.";

function describe(standing: Standing, previous: string | undefined, version: string) {
  return { component: nameOf(standing), previous: previous ?? null, version, tag: standing.prefix + version };
}

const releasesAmong = (candidates: readonly Candidate[]) =>
  candidates
    .filter(({ version }) => !isSnapshot(version))
    .map(({ standing, version }) => describe(standing, standing.version, version));

export async function plan(repository: Repository, options: ComponentOptions) {
  const state = await survey(repository, options);
  const { candidates, held } = await findDue(state, await connectIfPossible());
  const merged = state.standings.filter(awaitsTag).map((each) => describe(each, undefined, each.version));
  const rows = [
    ...merged.map(({ component, tag }) => [component, tag, "merged, and not yet tagged"]),
    ...candidates.map(({ standing, version, reason }) => {
      const next = isSnapshot(version) ? version : standing.prefix + version;
      return [nameOf(standing), `${standing.version ?? "new"} -> ${next}`, reason];
    }),
  ];
  const releases = [...merged, ...releasesAmong(candidates)];
  return {
    outputs: { releases, "has-releases": releases.length > 0 },
    report: [columns(rows, ""), ...held].filter(Boolean).join("\n") || NOTHING,
  };
}

const described = ({ title, body, files }: Proposal) =>
  `${title}\n\n${body}\n\nIt changes ${files.map(({ name }) => name).join(", ")}.`;

async function withdrawOthers(github: GitHub, bench: Workbench, base: string, head: string, kept: Proposal[]) {
  const common = commonBranch(base);
  for (const { branch, fromFork } of await openPulls(github, { base })) {
    const isOurs = !fromFork && (branch === common || branch.startsWith(`${common}--`));
    const isStale = isOurs && !kept.some((each) => each.branch === branch);
    if (isStale && !(await isRolledFurther(bench, branch, base, head))) await withdrawPull(github, branch);
  }
}

export async function prepare(repository: Repository, options: PrepareOptions) {
  const state = await survey(repository, options);
  const { head, config } = state;
  const base = baseBranch(repository);
  const github = options.dryRun ? await connectIfPossible() : await connect("open the pull request", options.remote);
  const due = await findDue(state, github);
  const proposals = await proposalsFor({ state, due, base, github });
  const finished = (lines: string[], made: Proposal[], pulls: PullRequest[] = []) => ({
    outputs: { releases: releasesAmong(made.flatMap(({ candidates }) => candidates)), ...pullOutputs(pulls) },
    report: [...lines, ...due.held].join("\n\n") || NOTHING,
  });
  if (options.dryRun || !github) return finished(proposals.map(described), proposals);

  const bench = await Workbench.open(options.remote);
  const opened = new Map<Proposal, PullRequest>();
  for (const proposal of proposals) {
    if (await isRolledFurther(bench, proposal.branch, base, head)) continue;
    const rolling = { ...proposal, base, commit: head, edits: editsFor(repository, proposal.files) };
    const signOff = config.signoff ?? undefined;
    opened.set(proposal, await rollPull(bench, github, { ...rolling, signOff, takesOver: true }));
  }
  await withdrawOthers(github, bench, base, head, proposals);
  const lines = [...opened].map(([{ body }, { url }]) => `Prepared ${url}\n\n${body}`);
  if (opened.size < proposals.length) lines.push("A later commit's run has prepared a release.");
  return finished(lines, [...opened.keys()], [...opened.values()]);
}
