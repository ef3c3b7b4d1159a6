// A tag or a release that is made with a workflow's token starts no other workflow. A dispatch does.
import { UsageError } from "../../core/messages/errors.ts";
import { readEvent } from "../../core/script/event.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { obtainTags } from "../../hosts/git/tags.ts";
import { connect } from "../../hosts/github/client.ts";
import { dispatchWorkflow, wasDispatched } from "../../hosts/github/workflows.ts";
import { matchesFilter } from "../../projects/workflows/events.ts";

interface Options {
  workflow: string;
  tags: string[];
  runId?: number;
  dryRun: boolean;
}

interface Run {
  head_sha: string;
  created_at: string;
  updated_at: string;
}

/** A floating tag, such as v1.2, moves in the same run and is no release. */
const WHOLE_VERSION = /\d+\.\d+\.\d+/;

/** Git does not say who made a tag. These are on the run's commit, or are dated within the run, as on a release commit. */
async function tagsMadeBy(run: Run, repository: Repository): Promise<string[]> {
  await obtainTags(repository);
  const format = "--format=%(refname:lstrip=2) %(creatordate:iso-strict) %(objectname) %(*objectname)";
  const lines = await repository.list(["for-each-ref", "--sort=version:refname", format, "refs/tags"]);
  return lines.flatMap((line) => {
    const [tag = "", date = "", ...ids] = line.split(" ");
    const time = Date.parse(date);
    const isWithinRun = time >= Date.parse(run.created_at) && time <= Date.parse(run.updated_at);
    return isWithinRun || ids.includes(run.head_sha) ? tag : [];
  });
}

export async function relayRelease({ workflow, tags: filters, runId, dryRun }: Options) {
  const run_id = runId ?? readEvent().payload.workflow_run?.id;
  if (!run_id) throw new UsageError("This is no workflow_run event. Name the run with --run-id.");
  const github = await connect("read the run and start the workflow");
  const { data: run } = await github.api.actions.getWorkflowRun({ ...github.repo, run_id });
  const nothing = (why: string) => ({ outputs: { tags: [] }, report: `Not starting ${workflow}: ${why}.` });
  if (run.conclusion !== "success") return nothing("the run has not passed");
  // Anyone can open a pull request from a commit that has an old tag.
  if (run.event.startsWith("pull_request") && run.head_repository?.full_name !== run.repository.full_name)
    return nothing("the run is a fork's");

  const releases = (await tagsMadeBy(run, await Repository.require())).filter(
    (tag) => WHOLE_VERSION.test(tag) && filters.some((filter) => matchesFilter(filter, tag)),
  );
  const started: string[] = [];
  for (const tag of releases) {
    if (await wasDispatched(github, workflow, tag)) continue;
    if (!dryRun) await dispatchWorkflow(github, workflow, `refs/tags/${tag}`, {});
    started.push(tag);
  }
  if (!started.length)
    return nothing(releases.length ? `it has run for ${releases.join(", ")}` : "the run tagged no release");
  return {
    outputs: { tags: dryRun ? [] : started },
    report: `${dryRun ? "Would start" : "Started"} ${workflow} for ${started.join(", ")}.`,
  };
}
