import toolchain from "../../../scripts/toolchain.ts";
import { type Expression, expr, isSet, type References } from "./expression.ts";
import { input } from "./inputs.ts";
import { named, run, type Step, uses, when } from "./step.ts";

export const setUpNode = (version: Expression) =>
  uses("actions/setup-node", { "node-version": version, "package-manager-cache": false });
export const setUpPython = (version: Expression) => uses("actions/setup-python", { "python-version": version });
export const setUpJava = (version: Expression) =>
  uses("actions/setup-java", { distribution: "temurin", "java-version": version });
export const setUpPhp = (version: Expression, coverage?: string) =>
  uses("shivammathur/setup-php", { "php-version": version, coverage });

export const firstOf = (versions: Expression) => expr`fromJSON(${versions})[0]`;

/** Sets up whichever language `toolchain` found. */
export function setUpLanguage(language: Expression, version: Expression): Step[] {
  const is = (name: string) => expr`${language} == '${name}'`;
  return [
    when(is("node"), setUpNode(version)),
    when(is("python"), setUpPython(version)),
    when(expr`${is("python")} && hashFiles('poetry.lock', 'uv.lock') != ''`, {
      run: "if [ -f poetry.lock ]; then pipx install poetry; else pipx install uv; fi",
    }),
    when(is("java"), setUpJava(version)),
    when(is("php"), setUpPhp(version, "pcov")),
  ];
}

export const versionInputs = {
  "node-version": input("Set up this Node for the build."),
  "python-version": input("Set up this Python for the build."),
  "php-version": input("Set up this PHP for the build."),
};

export const siteVersionInputs = {
  ...versionInputs,
  "php-version": input(
    "Set up this PHP for the build. By default the lowest that composer.json allows, if there is one.",
  ),
};

type Versions = References<keyof typeof versionInputs>;

export const ifGiven = (version: Expression, setUp: (version: Expression) => Step) =>
  when(isSet(version), setUp(version));

/** Sets up the versions that the caller names, and runs its `build-command`. */
export function buildSite(inputs: Versions & References<"build-command">, env: Step["env"] = {}): Step[] {
  const php = inputs["php-version"];
  const composer = named("php", run(toolchain, { language: "php" }));
  return [
    ifGiven(inputs["node-version"], setUpNode),
    ifGiven(inputs["python-version"], setUpPython),
    when(expr`${php} == '' && hashFiles('composer.json') != ''`, composer),
    when(
      expr`${isSet(php)} || ${composer.outcome} == 'success'`,
      setUpPhp(expr`${php} || ${firstOf(composer.outputs.versions)}`),
    ),
    {
      name: "Build",
      run: 'bash -eo pipefail -c "$BUILD_COMMAND"',
      env: { BUILD_COMMAND: inputs["build-command"], ...env },
    },
  ];
}
