import pagesPreview from "../../scripts/pages-preview.ts";
import { checkSource, handOver, receive } from "./parts/artifacts.ts";
import { expr, input, inputOf, inputsOf, job, named, required, run, token, when, workflow } from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { isClosing, isEvent, isOnDefaultBranch, isOpenPull } from "./parts/events.ts";
import { buildSite, siteVersionInputs } from "./parts/languages.ts";

const { address, "check-links": checkLinks, deploy, verify, comment, remove, prune } = pagesPreview.commands;

const pr = expr`github.event.pull_request.number`;
const PUBLISHES = { contents: "write", pages: "write", "pull-requests": "write" } as const;

export default workflow(import.meta, {
  name: "Reports",
  about: `Builds a site and publishes it on GitHub Pages: a preview for each pull request, removed when that closes, and the
    main site from the default branch. On a schedule it clears previews that were missed.`,
  inputs: {
    "build-command": required(
      "Builds the site. It sees SITE_URL and BASE_PATH, which say where the result will be served.",
    ),
    ...inputsOf(deploy, "source", "exclude", "branch", "destination", "keep", "allow-no-index", "allow-rollback"),
    ...inputsOf(verify, "paths", "url"),
    "check-links": input("Fail on broken internal links, before anything is published.", true),
    ...inputsOf(checkLinks, "external", "ignore"),
    "links-warn-only": inputOf(checkLinks, "warn-only"),
    "links-only-new": inputOf(checkLinks, "only-new"),
    squash: input("Let the scheduled clean-up replace the branch's history with one commit.", false),
    "cleanup-only": input("Build nothing, and only clear the previews of closed pull requests.", false),
    ...siteVersionInputs,
    ...codeInputs,
  },
  jobs({ inputs }) {
    const place = named("address", run(address, { ...inputs, token, pr }));
    const strictness = { "warn-only": inputs["links-warn-only"], "only-new": inputs["links-only-new"] };
    const publishes = expr`(${isOpenPull}) || ((${isEvent("push")} || ${isEvent("workflow_dispatch")}) && ${isOnDefaultBranch})`;
    const build = job("build", {
      name: "Build",
      if: expr`!${inputs["cleanup-only"]} && ${publishes}`,
      timeout: 60,
      permissions: { contents: "read", pages: "read" },
      steps: [
        place,
        checkoutCode(inputs),
        ...buildSite(inputs, { SITE_URL: place.outputs.url, BASE_PATH: place.outputs["base-path"] }),
        when(
          inputs["check-links"],
          run(checkLinks, { ...inputs, ...strictness, token, pr, url: place.outputs["site-url"] }),
        ),
        when(expr`!${inputs["check-links"]}`, checkSource(inputs)),
        handOver("slipway-site", inputs.source),
      ],
    });

    const deployed = named("deploy", run(deploy, { ...inputs, token, pr, source: "site" }));
    const wasDeployed = expr`${deployed.outputs.status} != 'skipped'`;
    const served = named("verify", run(verify, { ...inputs, token, pr, commit: deployed.outputs.commit }));
    const deploying = job("deploy", {
      name: "Deploy",
      needs: [build],
      timeout: 30,
      permissions: PUBLISHES,
      outputs: served.outputs,
      steps: [
        receive("slipway-site", "site"),
        deployed,
        when(wasDeployed, served),
        when(expr`${wasDeployed} && ${isEvent("pull_request")}`, run(comment, { ...inputs, token })),
      ],
    });

    const clean = job("clean", {
      name: "Clean up",
      if: expr`${isClosing} || ${isEvent("schedule")} || ${isEvent("workflow_dispatch")} || ${inputs["cleanup-only"]}`,
      timeout: 30,
      permissions: PUBLISHES,
      steps: [
        when(isClosing, run(remove, { branch: inputs.branch, token })),
        when(expr`github.event.action != 'closed'`, run(prune, { ...inputs, token })),
      ],
    });
    return [build, deploying, clean];
  },
  outputs: ({ deploy }) => deploy.outputs,
});
