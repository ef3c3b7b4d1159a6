import codegenDrift from "../../scripts/codegen-drift.ts";
import { job, run, workflow } from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { ifGiven, setUpNode, setUpPhp, setUpPython, versionInputs } from "./parts/languages.ts";

export default workflow(import.meta, {
  name: "Codegen drift",
  about: "Fails when generated files are not what their generators make.",
  inputs: { ...versionInputs, ...codeInputs },
  jobs: ({ inputs }) => [
    job("drift", {
      name: "Codegen drift",
      timeout: 30,
      steps: [
        checkoutCode(inputs),
        setUpNode(inputs["node-version"]),
        ifGiven(inputs["python-version"], setUpPython),
        ifGiven(inputs["php-version"], setUpPhp),
        run(codegenDrift),
      ],
    }),
  ],
});
