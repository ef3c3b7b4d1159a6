import { Expression, expr, mapValues, type References, type Values } from "./expression.ts";
import { input, type WorkflowInput } from "./inputs.ts";
import { type Callee, type Job, RUNNER } from "./job.ts";
import { sourceInputs, sourceSecrets } from "./source.ts";

/** What a workflow's jobs, and the parts that they are made of, can refer to. */
export interface Context<Input extends string, Secret extends string = never> {
  inputs: References<Input>;
  secrets: References<Secret>;
}

interface Definition<Input extends string, Secret extends string, Jobs extends Job, Output extends string> {
  name: string;
  about: string;
  inputs?: Record<Input, WorkflowInput>;
  /** Each one's description. */
  secrets?: Record<Secret, string>;
  env?: (context: NoInfer<Context<Input, Secret>>) => Values;
  jobs: (context: NoInfer<Context<Input, Secret>>) => Jobs[];
  outputs?: (jobs: { [Each in Jobs as Each["id"]]: Each }) => References<Output>;
}

export interface Workflow<Input extends string = string, Secret extends string = string, Output extends string = string>
  extends Callee<Input, Secret, Output> {
  name: string;
  about: string;
  inputs: Record<Input, WorkflowInput>;
  env?: Values;
}

export const runner = input("The runner's label.", "ubuntu-latest");

/** Jobs call each other's outputs `needs`, and the workflow calls them `jobs`. */
const fromOutside = ({ source, description }: Expression) =>
  new Expression(source.replaceAll("needs.", "jobs."), description);

/** A reusable workflow, named as its file is. It gets the `gh-workflows-*` settings, and `runs-on` if a job reads that. */
export function workflow<
  Jobs extends Job,
  Input extends string = never,
  Secret extends string = never,
  Output extends string = never,
>(source: ImportMeta, definition: Definition<Input, Secret, Jobs, Output>): Workflow<Input, Secret, Output> {
  const {
    name,
    about,
    inputs = {} as Record<Input, WorkflowInput>,
    secrets = {} as Record<Secret, string>,
  } = definition;
  const context = {
    inputs: mapValues(inputs, (_, key) => expr`inputs.${key}`),
    secrets: mapValues(secrets, (_, key) => expr`secrets.${key}`),
  };
  const jobs = definition.jobs(context);
  const byId = Object.fromEntries(jobs.map((job) => [job.id, job]));
  const outputs = definition.outputs?.(byId as never) ?? ({} as References<Output>);
  const readsRunner = JSON.stringify(jobs).includes(`${RUNNER}`);
  return {
    file: source.file.replace(/\.ts$/, ".yaml"),
    name,
    about,
    inputs: { ...inputs, ...(readsRunner && { "runs-on": runner }), ...sourceInputs },
    secrets: { ...secrets, ...sourceSecrets },
    env: definition.env?.(context),
    jobs,
    outputs: mapValues(outputs, fromOutside),
  };
}

/** Only other workflows of ours call these, so they have no template and promise nothing. */
export const INTERNAL = ["images-one.yaml"];
