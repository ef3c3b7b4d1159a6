import { choice, dryRun, path, ref } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Plan each Terraform root module that a change reaches, and apply nothing.",
  inputs: {
    base: ref("Compare the working tree with where it left this. By default only what is not committed counts."),
    folder: path("Look for root modules below this.", { default: "." }),
    program: choice("The program to run.", ["terraform", "tofu"], { default: "terraform" }),
    "dry-run": dryRun,
  },
  outputs: {
    planned: "A list of the modules that the change reaches.",
    changing: "A list of those whose plan would change something.",
    failed: "A list of those that could not be planned.",
  },
  run: async (options) => (await import("./lib/delivery/terraform/plan.ts")).planChanged(options),
});
