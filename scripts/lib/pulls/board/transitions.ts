import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { sameName } from "../../core/messages/words.ts";
import { mayLackSecrets, readEvent } from "../../core/script/event.ts";
import { githubToken } from "../../core/system/environment.ts";
import { connect, type GitHub } from "../../hosts/github/client.ts";
import { mergedByPush } from "../../hosts/github/pulls.ts";
import { type Board, type Item, openBoard } from "./project.ts";
import { type PullState, pullState, STATUSES, type Stage, stageOf } from "./work.ts";

interface Options {
  project?: string;
  stage?: "release-prepared" | "released";
  pr?: number;
  statusField: string;
  statuses: Record<string, string>;
  releaseBranchPrefix: string;
  dryRun: boolean;
}

class Mover {
  readonly moves: string[] = [];

  constructor(
    readonly board: Board,
    private readonly names: Record<Stage, string>,
  ) {}

  isAt(item: Item, ...stages: Stage[]): boolean {
    return stages.some((stage) => sameName(this.names[stage], this.board.statusOf(item)));
  }

  async move(item: Item, number: number | undefined, stage: Stage): Promise<void> {
    if (this.isAt(item, stage)) return;
    await this.board.setStatus(item, this.names[stage]);
    this.moves.push(`#${number}: ${this.names[stage]}`);
  }

  /** What is still only merged is released too: the preparation may not have run. */
  async release(stage: "release-prepared" | "released"): Promise<void> {
    for await (const item of this.board.items())
      if (this.isAt(item, "merged", "release-prepared")) await this.move(item, item.number, stage);
  }
}

async function followPull({ api, repo, slug }: GitHub, mover: Mover, number: number, pull: PullState): Promise<void> {
  const [stage, item] = [stageOf(pull), await mover.board.add(pull.id)];
  const isPastMerge = (each: Item) => mover.isAt(each, "release-prepared", "released");
  // A pull request that was given up stays where it is; its issues go back to wait.
  if (!isPastMerge(item) && stage !== "backlog") await mover.move(item, number, stage);
  const issues = pull.closingIssuesReferences.nodes.filter(({ repository }) =>
    sameName(repository.nameWithOwner, slug),
  );
  for (const issue of issues) {
    const linked = await mover.board.add(issue.id);
    if (stage === "merged" ? !isPastMerge(linked) : issue.state === "OPEN")
      await mover.move(linked, issue.number, stage);
    for (const [field, value] of linked.values) {
      if (field !== mover.board.statusField && !item.values.has(field))
        await mover.board.set(item, field, item.values.getOrInsert(field, value));
    }
  }
  const milestone = pull.milestone ? undefined : issues.find((issue) => issue.milestone)?.milestone?.number;
  if (milestone) await api.issues.update({ ...repo, issue_number: number, milestone });
  if (pull.state === "OPEN" && pull.author?.__typename === "User" && !pull.assignees.totalCount) {
    await api.issues.addAssignees({ ...repo, issue_number: number, assignees: [pull.author.login] });
  }
}

export async function updateBoard(options: Options) {
  const event = readEvent();
  const { issue, release, action } = event.payload;
  const nothing = (report: string) => ({ outputs: { moves: [] }, report });
  const unknown = Object.keys(options.statuses).find((key) => !(key in STATUSES));
  if (unknown)
    throw new UsageError(`statuses has no key ${unknown}. The keys are ${Object.keys(STATUSES).join(", ")}.`);
  if (!options.project) {
    log.notice("No board is named. Pass project, or set the repository variable PROJECT.");
    return nothing("There is no board to update.");
  }
  if (!githubToken() && mayLackSecrets(event))
    return nothing("This run, being a fork's or Dependabot's, has no secrets, so the board waits for the next one.");
  if (!githubToken())
    throw new UsageError(
      "Pass a token that may write to projects. The workflow token cannot reach Projects at all, whatever its permissions.",
    );
  const github = await connect("update the board");
  const mover = new Mover(await openBoard(github, options.project, options.statusField), {
    ...STATUSES,
    ...options.statuses,
  });
  if (options.dryRun) return nothing("The board can be reached. A dry run moves nothing.");

  async function follow(number: number): Promise<void> {
    const pull = await pullState(github, number);
    const isRelease = pull.headRefName.startsWith(options.releaseBranchPrefix) && !pull.isCrossRepository;
    if (!isRelease) await followPull(github, mover, number, pull);
    else if (pull.state === "OPEN") await mover.release("release-prepared");
  }

  const number = options.pr ?? event.payload.pull_request?.number;
  if (options.stage) await mover.release(options.stage);
  else if (release && !release.prerelease && !release.draft) await mover.release("released");
  else if (number) await follow(number);
  else if (event.name === "push") for (const merged of await mergedByPush(github, event)) await follow(merged.number);
  else if (issue?.node_id) {
    const item = await mover.board.add(issue.node_id);
    if (!mover.board.statusOf(item) || action === "reopened") await mover.move(item, issue.number, "backlog");
  }
  return { outputs: { moves: mover.moves }, report: mover.moves.join("\n") || "The board is up to date." };
}
