import componentRelease from "../../scripts/component-release.ts";
import { appInputsWithWorkflows, appSecrets, movingAppToken } from "./parts/app.ts";
import { described, inputsOf, job, named, run, workflow } from "./parts/basics.ts";
import { branchTip, checkout } from "./parts/checkout.ts";

const { prepare, publish } = componentRelease.commands;

export default workflow(import.meta, {
  name: "Component release",
  about:
    "On each push, publishes the versions that the manifest names, and keeps one release pull request for the next ones.",
  inputs: { ...inputsOf(prepare, "config", "manifest", "changelog-file"), ...appInputsWithWorkflows },
  secrets: appSecrets,
  jobs(context) {
    const app = movingAppToken(context, { contents: "write", "pull-requests": "write" });
    const values = { ...context.inputs, token: app.token };
    const published = named("publish", run(publish, values));
    return [
      job("release", {
        name: "Release",
        timeout: 30,
        permissions: { contents: "write", "pull-requests": "write" },
        outputs: published.outputs,
        steps: [checkout(branchTip), app, published, run(prepare, values)],
      }),
    ];
  },
  outputs: ({ release }) => ({
    releases: described(
      "What this run published, as a list of {component, previous, version, tag}.",
      release.outputs.releases,
    ),
  }),
});
