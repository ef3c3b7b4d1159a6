import { stringify } from "yaml";
import { variableOf } from "../../scripts/lib/core/script/arguments.ts";
import type { Script } from "../../scripts/lib/core/script/command.ts";
import { pinned, withPinTags } from "../workflows/parts/pins.ts";
import { type Field, inputsOf, outputsOf } from "./interface.ts";

const CHECKOUT_INPUTS: Field[] = [
  { name: "checkout", description: "Check the repository out first.", default: "true" },
  { name: "lfs", description: "With that, fetch Git LFS files, which otherwise arrive as pointers.", default: "false" },
  { name: "submodules", description: "With that, fetch submodules: true, recursive or false.", default: "false" },
];

/** Without it, the runner would only say that it cannot start the step. */
const REQUIRE_BASH = {
  if: "job.container.id",
  shell: "sh",
  run: 'command -v bash >/dev/null || { echo "::error::Slipway needs bash. On Alpine: apk add bash curl git libstdc++"; exit 1; }',
};

const expression = (text: string) => `\${{ ${text} }}`;
const byName = (fields: Field[], entry: (field: Field) => unknown) =>
  Object.fromEntries(fields.map((field) => [field.name, entry(field)]));

export function actionFor(script: Script): string {
  const verbs = Object.keys(script.commands).filter(Boolean);
  const command = { name: "command", description: `One of ${verbs.join(", ")}.`, required: true };
  const passed = [...(verbs.length ? [command] : []), ...inputsOf(script)];
  const outputs = outputsOf(script);
  const snakeCase =
    [...passed, ...outputs].some(({ name }) => name.includes("_")) && !passed.some(({ name }) => name.includes("-"));
  const folder = snakeCase ? "working_directory" : "working-directory";
  const own: Field[] = [{ name: folder, description: "The folder to run in.", default: "." }];
  if (script.token) own.push({ name: "token", description: script.token, default: expression("github.token") });

  const isOptIn = ({ name }: Field) => name === "checkout" && script.checkout === "if asked";
  if (script.checkout)
    own.push(...CHECKOUT_INPUTS.map((each) => (isOptIn(each) ? { ...each, default: "false" } : each)));

  const checkout = {
    if: "inputs.checkout == 'true'",
    uses: pinned("actions/checkout"),
    with: {
      ref: script.checkout === "tag" ? expression("inputs.tag") : undefined,
      lfs: expression("inputs.lfs"),
      submodules: expression("inputs.submodules"),
      // Files that earlier steps prepared stay.
      clean: false,
      "persist-credentials": false,
    },
  };
  const run = {
    id: "slipway",
    shell: "bash",
    "working-directory": expression(`inputs.${folder}`),
    run: `bash "$GITHUB_ACTION_PATH/../../scripts/run.sh" ${script.name}`,
    env: {
      ...(script.token && { GITHUB_TOKEN: expression("inputs.token") }),
      // The step has entered the folder already.
      ...Object.fromEntries(
        passed
          .filter(({ name }) => name !== folder)
          .map(({ name }) => [variableOf(name), expression(`inputs.${name}`)]),
      ),
    },
  };
  const action = {
    name: `Slipway ${script.name}`,
    description: script.description,
    inputs: byName([...passed, ...own], (field) => ({
      description: field.description,
      required: field.required || undefined,
      default: field.default,
    })),
    outputs: byName(outputs, ({ name, description }) => ({
      description,
      value: expression(`steps.slipway.outputs.${name}`),
    })),
    runs: { using: "composite", steps: script.checkout ? [REQUIRE_BASH, checkout, run] : [REQUIRE_BASH, run] },
  };
  const text = withPinTags(stringify(action, { lineWidth: 0 }));
  return `# Made from scripts/${script.name}.ts by \`npm run generate\`.\n${text}`;
}
