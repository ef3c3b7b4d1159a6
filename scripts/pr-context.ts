import { readEvent } from "./lib/core/script/event.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Find the event's pull request, also a fork's from workflow_run, and tell whether its sender may write.",
  token: "Reads pull requests and permissions.",
  inputs: {},
  outputs: {
    number: "The pull request; empty when the event has none, or it has moved on.",
    "base-sha": "Its base's commit.",
    "head-sha": "Its own commit.",
    "is-fork": "Whether it comes from a fork.",
    "can-write": "Whether whoever caused the event may write to the repository.",
  },
  async run() {
    const [{ connect }, { canWrite, getPull, openPulls }] = await Promise.all([
      import("./lib/hosts/github/client.ts"),
      import("./lib/hosts/github/pulls.ts"),
    ]);
    const [github, { pull_request, issue, workflow_run: run, sender }] = [
      await connect("find the pull request"),
      readEvent().payload,
    ];
    const number = pull_request?.number ?? (issue?.pull_request && issue.number);
    // For a fork, workflow_run lists no pull request.
    const fromRun = run
      ? await openPulls(github, { head: `${run.head_repository?.owner.login}:${run.head_branch}` })
      : [];
    const pull = number ? await getPull(github, number) : fromRun.find(({ head }) => head === run?.head_sha);
    const writer = sender ? await canWrite(github, sender.login) : false;
    return {
      outputs: {
        number: pull?.number ?? "",
        "base-sha": pull?.baseCommit ?? "",
        "head-sha": pull?.head ?? "",
        "is-fork": pull?.fromFork ?? false,
        "can-write": writer,
      },
      report: `${pull ? `#${pull.number}` : "No pull request"}; ${sender?.login ?? "the sender"} ${writer ? "may" : "may not"} write.`,
    };
  },
});
