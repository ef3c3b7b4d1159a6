import ci from "../../scripts/ci.ts";
import toolchain from "../../scripts/toolchain.ts";
import { expr, fail, inputsOf, job, named, pick, run, when, workflow } from "./parts/basics.ts";
import { bareCheckout, checkoutCode, codeInputs } from "./parts/checkout.ts";
import { firstOf, setUpLanguage, setUpPhp } from "./parts/languages.ts";
import { aggregate, passedOrSkipped } from "./parts/results.ts";

export const checkInputs = {
  ...inputsOf(toolchain, "language", "versions", "code-checks-python-versions"),
  ...inputsOf(ci, "skip", "min-coverage", "max-outdated"),
  ...codeInputs,
};

export default workflow(import.meta, {
  name: "CI",
  about: "Installs the project and runs its checks, once for each version of its language.",
  inputs: checkInputs,
  secrets: { env: "Variables for the checks, as NAME=value lines or a JSON object." },
  jobs({ inputs, secrets }) {
    const found = named("toolchain", run(toolchain, inputs));
    const project = job("toolchain", {
      name: "Toolchain",
      timeout: 5,
      outputs: pick(found.outputs, "language", "versions", "has-dockerfile"),
      steps: [bareCheckout(), found],
    });
    const { language, versions } = project.outputs;

    const version = expr`matrix.version`;
    const checks = job("checks", {
      name: `Checks (${version})`,
      needs: [project],
      matrix: { version: expr`fromJSON(${versions})` },
      timeout: 60,
      steps: [
        checkoutCode(inputs),
        ...setUpLanguage(language, version),
        run(ci, {
          ...pick(inputs, "language", "skip", "min-coverage"),
          ...secrets,
          "code-checks-python-versions": version,
        }),
      ],
    });

    const dependencies = job("dependencies", {
      name: "Dependency health",
      needs: [project],
      if: expr`${language} == 'php' && !contains(${inputs.skip}, 'dependencies')`,
      timeout: 15,
      steps: [
        checkoutCode(inputs),
        setUpPhp(firstOf(versions)),
        run(ci, { ...pick(inputs, "language", "max-outdated"), ...secrets, checks: "dependencies" }),
      ],
    });

    const result = aggregate("result", {
      name: "CI",
      needs: [project, checks, dependencies],
      steps: [
        when(expr`${checks.result} != 'success' || !${passedOrSkipped(dependencies)}`, fail("Not every check passed.")),
      ],
    });
    return [project, checks, dependencies, result];
  },
  outputs: ({ toolchain }) => toolchain.outputs,
});
