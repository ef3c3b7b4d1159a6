import componentRelease from "../../scripts/component-release.ts";
import { appInputsWithWorkflows, appSecrets, movingAppToken } from "./parts/app.ts";
import { described, inputsOf, job, named, pick, run, workflow } from "./parts/basics.ts";
import { branchTip, checkout } from "./parts/checkout.ts";

const { prepare, publish } = componentRelease.commands;

const FOR_PUBLISHING_JOBS = [
  "releases_created",
  "paths_released",
  "paths",
  "release_created",
  "tag_name",
  "version",
  "sha",
] as const;

export default workflow(import.meta, {
  name: "Component release",
  about:
    "On each push, publishes the versions that the manifest names, and keeps one release pull request for the next ones.",
  inputs: {
    ...inputsOf(prepare, "config", "manifest", "changelog-file", "rules", "count-late-commits"),
    ...inputsOf(prepare, "release-type", "package-path", "settings"),
    ...inputsOf(publish, "floating-tags"),
    ...appInputsWithWorkflows,
  },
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
        outputs: pick(published.outputs, "releases", ...FOR_PUBLISHING_JOBS),
        steps: [checkout(branchTip), app, published, run(prepare, values)],
      }),
    ];
  },
  outputs: ({ release }) => ({
    ...pick(release.outputs, ...FOR_PUBLISHING_JOBS),
    releases: described(
      "What this run published, as a list of {component, previous, version, tag}.",
      release.outputs.releases,
    ),
  }),
});
