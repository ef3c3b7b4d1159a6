import { expect, test } from "bun:test";
import { parse } from "yaml";
import changelog from "../../scripts/changelog.ts";
import prTitle from "../../scripts/pr-title.ts";
import { renderWorkflow } from "../../tools/generate/workflow.ts";
import { lintWorkflow } from "../../tools/lint-workflows.ts";
import { input, inputsOf, job, run, workflow } from "../../tools/workflows/parts/basics.ts";
import { execute } from "../support/run.ts";
import { folderWith, ROOT } from "../support/scratch.ts";
import { templates } from "../support/workflows.ts";

function render(inputs, command) {
  const jobs = (context) => [job("only", { name: "Only", steps: [run(command, context.inputs)] })];
  return renderWorkflow("a", workflow({ file: "a.ts" }, { name: "A", about: "A.", inputs, jobs }));
}

test("a wrong name of a verb, input, secret, output, action or job is a type error", async () => {
  const config = {
    extends: `${ROOT}/tsconfig.json`,
    compilerOptions: { types: [`${ROOT}/node_modules/bun-types`] },
    include: [`${import.meta.dir}/wrong-names.ts`],
  };
  const cwd = folderWith({ "tsconfig.json": config });
  expect(await execute([`${ROOT}/node_modules/.bin/tsc`], { cwd })).toMatchObject({ stdout: "", code: 0 });
});

test("naming a script's input declares it as the script does, and passes it on", () => {
  const { publish } = changelog.commands;
  const { on, jobs } = parse(render(inputsOf(publish, "floating-tags"), publish));
  const { description } = publish.inputs["floating-tags"];
  expect(on.workflow_call.inputs["floating-tags"]).toEqual({ description, type: "boolean", default: false });
  expect(jobs.only.steps.at(-1).env).toEqual({ SLIPWAY_FLOATING_TAGS: `\${{ inputs.floating-tags }}` });
});

test("an input that reaches nothing stops the generator", () => {
  expect(() => render({ colour: input("Unread.") }, prTitle)).toThrow("a.yaml declares inputs.colour, which no job");
});

test.each([
  ["    with: { type: feat }\n", "Invalid input, type is not defined"],
  ["    if: secrets.A\n", "Unrecognized named-value: 'secrets'"],
])("the lint refuses a caller with %j", async (line, problem) => {
  const { path, text } = templates.find(({ name }) => name === "pr-title.yaml");
  expect(await lintWorkflow(path, text + line)).toEqual([expect.stringContaining(problem)]);
});
