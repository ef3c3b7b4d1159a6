import buildVersion from "../../scripts/build-version.ts";
import { job, named, run, workflow } from "./parts/basics.ts";
import { bareCheckout } from "./parts/checkout.ts";

const version = named("version", run(buildVersion));

export default workflow(import.meta, {
  name: "Build version",
  about: "Gives a build identifier that a re-run repeats.",
  jobs: () => [
    job("version", { name: "Version", timeout: 10, outputs: version.outputs, steps: [bareCheckout(), version] }),
  ],
  outputs: ({ version }) => version.outputs,
});
