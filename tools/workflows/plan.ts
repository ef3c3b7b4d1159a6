import plan from "../../scripts/plan.ts";
import { inputsOf, job, named, run, token, workflow } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";
import { runner } from "./parts/workflow.ts";

export default workflow(import.meta, {
  name: "Plan",
  about: "Decides which images to build, for jobs of your own to fan out over.",
  inputs: { ...inputsOf(plan, "config", "base", "head", "tag", "all"), runs_on: runner },
  jobs({ inputs }) {
    const planned = named("plan", run(plan, { ...inputs, token }));
    return [
      job("plan", {
        name: "Plan",
        "runs-on": inputs.runs_on,
        timeout: 15,
        permissions: { actions: "read", contents: "read" },
        outputs: planned.outputs,
        steps: [checkout(), planned],
      }),
    ];
  },
  outputs: ({ plan }) => plan.outputs,
});
