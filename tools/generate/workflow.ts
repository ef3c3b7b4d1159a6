import { Document, isMap, isScalar } from "yaml";
import { Expression, mapValues, pick } from "../workflows/parts/expression.ts";
import type { Job } from "../workflows/parts/job.ts";
import { withPinTags } from "../workflows/parts/pins.ts";
import type { Step } from "../workflows/parts/step.ts";
import type { Workflow } from "../workflows/parts/workflow.ts";

/** One of this repository's own workflows, which states its triggers as GitHub has them. */
export interface OwnWorkflow {
  on: object;
  jobs: Job[];
}

/** A condition needs no braces, except that YAML would read a leading `!` as a tag. */
function condition(value: unknown): unknown {
  return value instanceof Expression && !value.source.startsWith("!") ? value.source : value;
}

/** Leaves out the sections that hold nothing. */
function compact(sections: object): object {
  const isEmpty = (value: unknown) => JSON.stringify(value) === "{}";
  return Object.fromEntries(Object.entries(sections).filter(([, value]) => !isEmpty(value)));
}

function stepData(step: Step): object {
  const action = pick(step, "continue-on-error", "uses", "run", "with", "env");
  return compact({ ...pick(step, "id", "name"), if: condition(step.if), ...action });
}

function jobsData(jobs: Job[]): object {
  const data = ({ definition }: Job) =>
    compact({ ...definition, if: condition(definition.if), steps: definition.steps?.map(stepData) });
  return Object.fromEntries(jobs.map((job) => [job.id, data(job)]));
}

/** Inputs are handed over by name, so one that nothing declares would be dropped without a word. */
function checkAllUsed({ file, inputs, secrets }: Workflow, body: object): void {
  const used = new Set(JSON.stringify(body).match(/\b(inputs|secrets)\.[\w-]+/g));
  const declared = [
    ...Object.keys(inputs).map((name) => `inputs.${name}`),
    ...Object.keys(secrets).map((name) => `secrets.${name}`),
  ];
  const unused = declared.filter((name) => !used.has(name));
  if (unused.length) throw new Error(`${file} declares ${unused.join(", ")}, which no job reads.`);
}

function reusableData(workflow: Workflow): object {
  const workflow_call = compact({
    inputs: workflow.inputs,
    secrets: mapValues(workflow.secrets, (description) => ({ description })),
    outputs: mapValues(workflow.outputs, (value) => ({ description: value.description, value })),
  });
  const body = { env: workflow.env, jobs: jobsData(workflow.jobs) };
  checkAllUsed(workflow, body);
  return { name: workflow.name, on: { workflow_call }, permissions: {}, ...body };
}

function spaceOut(map: unknown): void {
  for (const { key } of isMap(map) ? map.items.slice(1) : []) if (isScalar(key)) key.spaceBefore = true;
}

export function renderWorkflow(name: string, workflow: Workflow | OwnWorkflow): string {
  const isReusable = "about" in workflow;
  const data = isReusable ? reusableData(workflow) : { ...workflow, jobs: jobsData(workflow.jobs) };
  // Through JSON, so that shared parts are written out rather than turned into anchors.
  const document = new Document(JSON.parse(JSON.stringify(data)));
  spaceOut(document.contents);
  spaceOut(document.get("jobs"));
  const header = [
    `Made from tools/workflows/${name}.ts by \`npm run generate\`.`,
    ...(isReusable ? workflow.about.split(/\n */) : []),
  ];
  return header.map((line) => `# ${line}\n`).join("") + withPinTags(document.toString({ lineWidth: 0, nullStr: "" }));
}
