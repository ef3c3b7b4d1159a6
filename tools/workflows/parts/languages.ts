import { LANGUAGES, type Language, toolchainOf } from "../../../scripts/lib/projects/toolchains/table.ts";
import { AS_INSTALLED } from "../../../scripts/lib/projects/toolchains/toolchain.ts";
import toolchain from "../../../scripts/toolchain.ts";
import { type Expression, expr, isSet, type References, type Values } from "./expression.ts";
import { input } from "./inputs.ts";
import type { Action } from "./pins.ts";
import { named, run, type Step, uses, when } from "./step.ts";

/** The step that the language's row in the table of toolchains describes. */
function setUp(language: Language, version: Expression, more: Values = {}): Step {
  const { setUp: step } = toolchainOf(language);
  if (!step) throw new Error(`${language} has nothing to set up.`);
  if ("run" in step) return { ...step, env: { VERSION: version } };
  return uses(step.action as Action, { [step.version]: version, ...step.with, ...more });
}

export const setUpPython = (version: Expression) => setUp("python", version);
export const setUpJava = (version: Expression) => setUp("java", version);
export const setUpPhp = (version: Expression) => setUp("php", version, { coverage: undefined });

export const firstOf = (versions: Expression) => expr`fromJSON(${versions})[0]`;

interface Details {
  /** Of the Python project. */
  folder?: Expression;
  /** Of the JDK. */
  distribution?: Expression;
}

/** Sets up whichever language `toolchain` found. */
export const setUpLanguage = (language: Expression, version: Expression, details: Details = {}): Step[] =>
  setUpEach(
    (name) => expr`${language} == '${name}'`,
    () => version,
    details,
  );

/** Sets up several. `versions` is a JSON object from each language to its version. */
export function setUpLanguages(versions: Expression, pythonFolder: Expression): Step[] {
  const versionOf = (name: string) => expr`fromJSON(${versions} || '{}').${name}`;
  return setUpEach(versionOf, versionOf, { folder: pythonFolder });
}

function setUpEach(
  isWanted: (name: string) => Expression,
  versionOf: (name: string) => Expression,
  { folder, distribution }: Details,
): Step[] {
  const is = (name: string) => expr`${isWanted(name)} && ${versionOf(name)} != '${AS_INSTALLED}'`;
  const managers = {
    name: "Install uv or Poetry",
    run: `cd "\${FOLDER:-.}"
for tool in poetry uv; do
  if [ -f $tool.lock ] || grep -qs "^\\[tool\\.$tool" pyproject.toml; then command -v $tool || pipx install $tool; fi
done`,
    env: { FOLDER: folder },
  };
  const moreFor = (name: Language) => (name === "java" && distribution ? { distribution } : {});
  return [
    ...LANGUAGES.filter((name) => toolchainOf(name).setUp).map((name) =>
      when(is(name), setUp(name, versionOf(name), moreFor(name))),
    ),
    when(is("python"), managers),
  ];
}

const NODE_FILE = expr`hashFiles('.nvmrc') && '.nvmrc' || hashFiles('.node-version') && '.node-version' || ''`;

export const nodeInput = (purpose: string, otherwise = "the runner's own") =>
  input(`The Node ${purpose}. By default that of .nvmrc or .node-version, or else ${otherwise}.`);

/** The given Node, or else the one that the project pins, or else `fallback`. Without any, the runner's own stays. */
export function setUpNode(given: Expression, fallback?: number): Step {
  const version = fallback ? expr`${given} || !(${NODE_FILE}) && '${fallback}' || ''` : given;
  const step = setUp("node", version, { "node-version-file": expr`!${given} && (${NODE_FILE}) || ''` });
  return fallback ? step : when(expr`${isSet(given)} || hashFiles('.nvmrc', '.node-version') != ''`, step);
}

export const versionInputs = {
  "node-version": nodeInput("for the build"),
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
    setUpNode(inputs["node-version"]),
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
