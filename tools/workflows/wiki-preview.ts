import overtaken from "../../scripts/overtaken.ts";
import wikiBranch from "../../scripts/wiki-branch.ts";
import { appId, appSecrets, appToken } from "./parts/app.ts";
import { checkSource, handOver, receive } from "./parts/artifacts.ts";
import { expr, input, inputsOf, job, named, run, token, when, workflow } from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { isOnDefaultBranch, isOwnPull } from "./parts/events.ts";
import { buildSite, siteVersionInputs } from "./parts/languages.ts";

const { preview, update } = wikiBranch.commands;

export default workflow(import.meta, {
  name: "Wiki preview",
  about: "Builds a pull request's wiki pages and pushes them to the wiki's branch pr-N.",
  inputs: {
    "build-command": input("Generates the pages. Leave it out when they are committed."),
    ...inputsOf(preview, "source", "exclude", "keep", "keep-others", "rewrite-links", "submodule-path"),
    "on-push": input("Without a pull request, update the wiki itself from the default branch.", false),
    ...siteVersionInputs,
    ...codeInputs,
    ...appId,
  },
  secrets: appSecrets,
  jobs(context) {
    const { inputs } = context;
    const build = job("build", {
      name: "Build",
      timeout: 60,
      steps: [checkoutCode(inputs), ...buildSite(inputs), checkSource(inputs), handOver("slipway-wiki", inputs.source)],
    });

    const permissions = { contents: "write", "pull-requests": "read" } as const;
    const app = appToken(context, permissions);
    const isDirect = expr`${inputs["on-push"]} && !github.event.pull_request`;
    const updates = expr`${isDirect} && ${isOnDefaultBranch}`;
    const standing = named("standing", run(overtaken, { token }));
    const previewing = job("preview", {
      name: "Preview",
      needs: [build],
      timeout: 15,
      permissions,
      steps: [
        receive("slipway-wiki", "pages"),
        when(isOwnPull, app),
        when(expr`!(${isDirect})`, run(preview, { ...inputs, source: "pages", token: app.token })),
        when(updates, standing),
        when(
          expr`${updates} && ${standing.outputs.overtaken} != 'true'`,
          run(update, { ...inputs, source: "pages", token }),
        ),
      ],
    });
    return [build, previewing];
  },
});
