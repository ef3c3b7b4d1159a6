import changeset from "../../scripts/changeset.ts";
import { DEFAULT_NODE } from "../../scripts/lib/projects/toolchains/versions/node.ts";
import { appInputs, appSecrets, movingAppToken } from "./parts/app.ts";
import { inputsOf, job, named, pick, run, workflow } from "./parts/basics.ts";
import { branchTip, checkoutCode, codeInputs } from "./parts/checkout.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";

const { release } = changeset.commands;

export default workflow(import.meta, {
  name: "npm release",
  about: "Keeps Changesets' version pull request, and once that is merged publishes, tags and releases the packages.",
  inputs: {
    ...inputsOf(release, "snapshot_tag", "version-command", "build-command", "registry-url", "sign-commits"),
    "node-version": nodeInput("that builds and publishes", `${DEFAULT_NODE}`),
    ...codeInputs,
    ...appInputs,
  },
  secrets: { "npm-token": "The registry's token. Without it, trusted publishing.", ...appSecrets },
  jobs(context) {
    const { inputs, secrets } = context;
    const app = movingAppToken(context, { contents: "write", "pull-requests": "write" });
    const released = named("release", run(release, { ...inputs, ...secrets, token: app.token }));
    return [
      job("release", {
        name: "Release",
        timeout: 60,
        permissions: { contents: "write", "id-token": "write", "pull-requests": "write" },
        outputs: pick(released.outputs, "published", "packages"),
        steps: [checkoutCode(inputs, branchTip), setUpNode(inputs["node-version"], DEFAULT_NODE), app, released],
      }),
    ];
  },
  outputs: ({ release }) => release.outputs,
});
