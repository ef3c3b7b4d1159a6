// Compiled by generator.test.ts, which fails unless each marked line is a type error.
import changelog from "../../scripts/changelog.ts";
import prTitle from "../../scripts/pr-title.ts";
import ci from "../../tools/workflows/ci.ts";
import { call, inputsOf, job, named, run, uses, workflow } from "../../tools/workflows/parts/basics.ts";

// @ts-expect-error: a verb
run(changelog.commands.relase);
// @ts-expect-error: a script's input
inputsOf(prTitle, "type");
// @ts-expect-error: an action without a pin
uses("actions/chekout");
// @ts-expect-error: a script's output
named("title", run(prTitle)).outputs.advice;

export default workflow(import.meta, {
  name: "Wrong",
  about: "Wrong.",
  inputs: inputsOf(prTitle, "types"),
  jobs({ inputs, secrets }) {
    // @ts-expect-error: a script's input, beside the forwarded ones
    run(prTitle, { ...inputs, titel: "x" });
    // @ts-expect-error: a workflow's input
    run(prTitle, { title: inputs.title });
    // @ts-expect-error: a secret
    run(prTitle, { token: secrets.token });
    // @ts-expect-error: a called workflow's input
    const checks = call("checks", ci, { name: "Checks", with: { ...inputs, langauge: "node" } });
    // @ts-expect-error: a called workflow's output
    checks.outputs.version;
    return [job("title", { name: "Title", steps: [run(prTitle, inputs)] })];
  },
  // @ts-expect-error: a job
  outputs: ({ titel }) => titel.outputs,
});
