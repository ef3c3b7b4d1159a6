import { escapeMarkdown, table } from "../../../core/messages/markdown.ts";
import { columns } from "../../../core/messages/words.ts";
import { DEPENDABOT, readEvent } from "../../../core/script/event.ts";
import { Workbench } from "../../../hosts/git/workbench.ts";
import type { GitHub } from "../../../hosts/github/client.ts";
import { connect } from "../../../hosts/github/client.ts";
import { getPull, openPulls, type PullRequest } from "../../../hosts/github/pulls.ts";
import { type Outcome, type Rules, resolvePull } from "../conflict-resolver.ts";

interface Options extends Rules {
  pr?: number;
  baseBranch?: string;
  remote?: string;
}

/** A push can make conflicts on either side of a pull request. */
async function candidates(github: GitHub, base: string | undefined, pushed: string | undefined) {
  if (base || !pushed) return openPulls(github, { base });
  const sides = [{ base: pushed }, { head: `${github.repo.owner}:${pushed}` }];
  return (await Promise.all(sides.map((side) => openPulls(github, side)))).flat();
}

export async function resolveConflicts(options: Options) {
  const event = readEvent();
  const github = await connect("list the pull requests", options.remote);
  const number = options.pr ?? event.payload.pull_request?.number;
  const pushed = event.name === "push" ? event.refName : undefined;
  const pulls = number ? [await getPull(github, number)] : await candidates(github, options.baseBranch, pushed);

  const bench = await Workbench.open(options.remote);
  const defaultBranch = await bench.defaultBranch();
  const bases = new Map<string, Promise<string | undefined>>();
  async function handle(pull: PullRequest): Promise<Outcome> {
    if (!pull.open) return { result: "untouched", why: "it is closed" };
    if (pull.fromFork) return { result: "skipped", why: "it comes from a fork" };
    if (pull.author === DEPENDABOT && pull.autoMergeBy)
      return { result: "skipped", why: "Dependabot rebases it, and a merge commit would turn its auto-merge off" };
    if (pull.branch === defaultBranch) return { result: "skipped", why: "its branch is the default branch" };
    const tip = await bases.getOrInsertComputed(pull.base, () => bench.fetch(`refs/heads/${pull.base}`, "history"));
    return resolvePull(bench, pull, tip, options);
  }
  const outcomes: (Outcome & { number: number })[] = [];
  for (const pull of pulls) outcomes.push({ number: pull.number, ...(await handle(pull)) });

  const numbers = (result: Outcome["result"]) =>
    outcomes.flatMap((outcome) => (outcome.result === result ? outcome.number : []));
  const outputs = { resolved: numbers("resolved"), skipped: numbers("skipped"), untouched: numbers("untouched") };
  const headline = `${Object.entries(outputs)
    .map(([result, list]) => `${list.length} ${result}`)
    .join(", ")}.`;
  const rows = (shown: (text: string) => string) =>
    outcomes.map(({ number, result, why }) => [`#${number}`, result, shown(why)]);
  return {
    outputs,
    report: `${headline}\n\n${columns(rows(String))}`.trimEnd(),
    summary: () => `${headline}\n\n${table(["Pull request", "Result", "Why"], rows(escapeMarkdown))}`,
    failed: outcomes.some(({ failed }) => failed),
  };
}
