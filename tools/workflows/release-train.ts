import releaseTrain from "../../scripts/release-train.ts";
import { appInputs, appSecrets, movingAppToken } from "./parts/app.ts";
import { inputsOf, job, named, pick, run, token, workflow } from "./parts/basics.ts";
import { bareCheckout } from "./parts/checkout.ts";

const { version, publish } = releaseTrain.commands;

export const trainInputs = inputsOf(version, "promote", "tag-prefix", "development-branch", "release-branch-prefix");

export default workflow(import.meta, {
  name: "Release train",
  about:
    "Tags and releases each push to a release-X.Y branch. To build and publish something as well, take release.yaml.",
  inputs: { ...trainInputs, ...appInputs },
  secrets: appSecrets,
  jobs(context) {
    const app = movingAppToken(context, { contents: "write" });
    const next = named("version", run(version, { ...context.inputs, token }));
    const published = named("publish", run(publish, { ...context.inputs, token: app.token }));
    return [
      job("release", {
        name: "Release",
        timeout: 30,
        permissions: { contents: "write" },
        outputs: { ...pick(next.outputs, "next-version", "is-latest"), tag: published.outputs.tag },
        steps: [bareCheckout(), app, next, published],
      }),
    ];
  },
  outputs: ({ release }) => release.outputs,
});
