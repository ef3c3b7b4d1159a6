import dependabot from "../../scripts/dependabot.ts";
import { appInputs, appSecrets, movingAppToken } from "./parts/app.ts";
import { inputsOf, job, run, workflow } from "./parts/basics.ts";
import { isDependabotsPull } from "./parts/events.ts";

export default workflow(import.meta, {
  name: "Dependabot",
  about: "Approves Dependabot's pull requests, and has the small ones merge themselves.",
  inputs: {
    ...inputsOf(dependabot, "update-types", "groups", "merge-method", "approve", "changelog-file"),
    ...appInputs,
  },
  secrets: appSecrets,
  jobs(context) {
    const permissions = { contents: "write", "pull-requests": "write" } as const;
    const app = movingAppToken(context, permissions);
    return [
      job("dependabot", {
        name: "Dependabot",
        if: isDependabotsPull,
        timeout: 10,
        permissions,
        steps: [app, run(dependabot, { ...context.inputs, token: app.token })],
      }),
    ];
  },
});
