import relayRelease from "../../scripts/relay-release.ts";
import { expr, inputsOf, job, run, token, workflow } from "./parts/basics.ts";
import { bareCheckout } from "./parts/checkout.ts";

export default workflow(import.meta, {
  name: "Relay release",
  about: "Starts a workflow for each release that another one has tagged with its own token.",
  inputs: inputsOf(relayRelease, "workflow", "tags"),
  jobs: ({ inputs }) => [
    job("relay-release", {
      name: "Relay release",
      if: expr`github.event.workflow_run.conclusion == 'success'`,
      timeout: 10,
      permissions: { actions: "write", contents: "read" },
      steps: [bareCheckout(), run(relayRelease, { ...inputs, token })],
    }),
  ],
});
