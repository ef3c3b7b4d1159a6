import wikiBranch from "../../scripts/wiki-branch.ts";
import { appId, appSecrets, appToken } from "./parts/app.ts";
import { checkSource, handOver, receive } from "./parts/artifacts.ts";
import { input, inputsOf, job, run, when, workflow } from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { isOwnPull } from "./parts/events.ts";
import { buildSite, siteVersionInputs } from "./parts/languages.ts";

const { preview } = wikiBranch.commands;

export default workflow(import.meta, {
  name: "Wiki preview",
  about: "Builds a pull request's wiki pages and pushes them to the wiki's branch pr-N.",
  inputs: {
    "build-command": input("Generates the pages. Leave it out when they are committed."),
    ...inputsOf(preview, "source", "exclude", "keep", "rewrite-links", "submodule-path"),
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
    const previewing = job("preview", {
      name: "Preview",
      needs: [build],
      timeout: 15,
      permissions,
      steps: [
        receive("slipway-wiki", "pages"),
        when(isOwnPull, app),
        run(preview, { ...inputs, source: "pages", token: app.token }),
      ],
    });
    return [build, previewing];
  },
});
