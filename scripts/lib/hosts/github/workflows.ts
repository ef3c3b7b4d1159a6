import { Failure } from "../../core/messages/errors.ts";
import { type GitHub, hasStatus } from "./client.ts";

export async function dispatchWorkflow(
  { api, repo }: GitHub,
  file: string,
  ref: string,
  inputs: Record<string, string>,
): Promise<void> {
  try {
    await api.actions.createWorkflowDispatch({ ...repo, workflow_id: file, ref, inputs });
  } catch (error) {
    if (!hasStatus(error, 404, 422)) throw error;
    const fix = "It must be a file in .github/workflows on the default branch, with a workflow_dispatch trigger.";
    throw new Failure(`Could not start ${file} on ${ref}. ${fix} ${error.message}`);
  }
}

export async function wasDispatched({ api, repo }: GitHub, file: string, refName: string): Promise<boolean> {
  try {
    const asked = { ...repo, workflow_id: file, branch: refName, event: "workflow_dispatch", per_page: 1 };
    return (await api.actions.listWorkflowRuns(asked)).data.total_count > 0;
  } catch (error) {
    // The dispatch then says what is wrong with the file.
    if (hasStatus(error, 404)) return false;
    throw error;
  }
}

/** Only pushes count: a pull request's run from a branch of the same name built something else. */
export async function lastSuccessfulCommit(
  { api, repo }: GitHub,
  file: string,
  branch: string,
): Promise<string | undefined> {
  const { data } = await api.actions.listWorkflowRuns({
    ...repo,
    workflow_id: file,
    branch,
    event: "push",
    status: "success",
    per_page: 1,
  });
  return data.workflow_runs[0]?.head_sha;
}
