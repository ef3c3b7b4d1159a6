// What nearly every workflow needs, so that each imports it in one line.
export { described, expr, isSet, isTrue, pick, token } from "./expression.ts";
export { input, inputOf, inputsOf, required, withoutDefaults } from "./inputs.ts";
export { call, job } from "./job.ts";
export { fail, named, run, uses, when } from "./step.ts";
export { workflow } from "./workflow.ts";
