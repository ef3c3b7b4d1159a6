import { Failure } from "../../core/messages/errors.ts";
import type { RunEvent } from "../../core/script/event.ts";
import { MissingHistory } from "../../hosts/git/history.ts";
import { connect } from "../../hosts/github/client.ts";
import { lastSuccessfulCommit } from "../../hosts/github/workflows.ts";

/** The last commit of this branch on which this workflow succeeded. */
export async function lastSuccess({ refName }: RunEvent): Promise<string> {
  const workflow = /\/([^/@]+)@/.exec(process.env.GITHUB_WORKFLOW_REF ?? "")?.[1];
  if (!workflow || !refName) throw new MissingHistory("last-success has a meaning only in a workflow's run");
  let commit: string | undefined;
  try {
    commit = await lastSuccessfulCommit(await connect("find the last successful run"), workflow, refName);
  } catch (error) {
    throw error instanceof Failure
      ? new MissingHistory(`the last successful run cannot be looked up (${error.message})`)
      : error;
  }
  if (!commit) throw new MissingHistory(`${workflow} has never succeeded on a push to ${refName}`);
  return commit;
}
