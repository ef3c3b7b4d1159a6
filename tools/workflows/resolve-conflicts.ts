import resolveConflicts from "../../scripts/resolve-conflicts.ts";
import { appInputsWithWorkflows, appSecrets, movingAppToken } from "./parts/app.ts";
import { input, inputOf, inputsOf, job, run, workflow } from "./parts/basics.ts";

export default workflow(import.meta, {
  name: "Resolve conflicts",
  about: `Merges the base into pull requests that conflict only in the changelog and the wiki pointer. It checks out none of
    their code.`,
  inputs: {
    ...inputsOf(resolveConflicts, "changelog-file", "submodule-path", "dry-run"),
    "base-ref": inputOf(resolveConflicts, "base-branch"),
    "pull-request-number": input("Only this pull request. By default the event's, if it has one."),
    ...appInputsWithWorkflows,
  },
  secrets: appSecrets,
  jobs(context) {
    const app = movingAppToken(context, { contents: "write", "pull-requests": "read" });
    const chosen = { "base-branch": context.inputs["base-ref"], pr: context.inputs["pull-request-number"] };
    return [
      job("resolve", {
        name: "Resolve predictable conflicts",
        timeout: 30,
        permissions: { contents: "write", "pull-requests": "read" },
        steps: [app, run(resolveConflicts, { ...context.inputs, ...chosen, token: app.token })],
      }),
    ];
  },
});
