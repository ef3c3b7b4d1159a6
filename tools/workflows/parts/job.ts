import { acceptedBy, Expression, expr, mapValues, type References, type Value, type Values } from "./expression.ts";
import { fetchSlipway, sourceInputs, sourceSecrets } from "./source.ts";
import { LAUNCHER, type Step } from "./step.ts";

type Scope =
  | "actions"
  | "attestations"
  | "contents"
  | "id-token"
  | "issues"
  | "packages"
  | "pages"
  | "pull-requests"
  | "security-events"
  | "statuses";

export type Permissions = Partial<Record<Scope, "read" | "write">>;

interface Placement {
  name: Value;
  needs?: Job[];
  if?: Expression;
  /** One leg's failure never cancels the others. */
  matrix?: Values;
}

interface Work<Output extends string> extends Placement {
  environment?: Value;
  /** By default the workflow's input `runs-on`. */
  "runs-on"?: Value;
  /** In minutes. */
  timeout?: number;
  /** By default `contents: read` for a job that checks anything out, and else none. */
  permissions?: Permissions;
  outputs?: References<Output>;
  steps: Step[];
}

export interface Job<Id extends string = string, Output extends string = never> {
  id: Id;
  /** As GitHub has it. */
  definition: Record<string, unknown> & { permissions?: Permissions; steps?: Step[] };
  /** These two are for the jobs that need it. */
  outputs: References<Output>;
  result: Expression;
}

/** What a call has to know of a workflow. */
export interface Callee<Input extends string, Secret extends string, Output extends string> {
  file: string;
  inputs: Record<Input, unknown>;
  secrets: Record<Secret, string>;
  outputs: References<Output>;
  jobs: Job[];
}

export const RUNNER = expr`inputs.runs-on`;

function place<Id extends string, Output extends string>(
  id: Id,
  { name, needs = [], if: condition, matrix }: Placement,
  outputs: References<Output>,
  rest: Job["definition"],
): Job<Id, Output> {
  const ids = needs.map((needed) => needed.id);
  const strategy = matrix && { "fail-fast": false, matrix };
  return {
    id,
    definition: { name, needs: ids.length > 1 ? ids : ids[0], if: condition, strategy, ...rest },
    outputs: mapValues(outputs, ({ description }, key) => new Expression(`needs.${id}.outputs.${key}`, description)),
    result: expr`needs.${id}.result`,
  };
}

/** A job of steps. Where one of them runs a script, it starts by fetching Slipway. */
export function job<Id extends string, Output extends string = never>(id: Id, work: Work<Output>): Job<Id, Output> {
  const { environment, timeout, permissions, outputs = {} as References<Output>, steps } = work;
  const runsScript = steps.some((step) => step.run?.startsWith(LAUNCHER));
  const allSteps = runsScript ? [...fetchSlipway, ...steps] : steps;
  const checksOut = allSteps.some((step) => step.uses?.startsWith("actions/checkout@"));
  return place(id, work, outputs, {
    environment,
    "runs-on": work["runs-on"] ?? RUNNER,
    "timeout-minutes": timeout,
    permissions: permissions ?? (checksOut ? { contents: "read" } : undefined),
    outputs,
    steps: allSteps,
  });
}

/** The most that any of the jobs asks for, which is what a caller has to grant. */
function permissionsOf(jobs: Job[]): Permissions {
  const asked = jobs.flatMap(({ definition }) => Object.entries(definition.permissions ?? {}));
  // By scope, with write after read, so that it wins.
  return Object.fromEntries(asked.sort());
}

/** A job that calls another workflow. Of `with` and `secrets`, it hands over those that the callee declares. */
export function call<Id extends string, Input extends string, Secret extends string, Output extends string>(
  id: Id,
  callee: Callee<Input, Secret, Output>,
  settings: Placement & {
    with: Partial<Record<NoInfer<Input>, Value>>;
    secrets?: Partial<References<NoInfer<Secret>>>;
  },
): Job<Id, Output> {
  const sharedInputs = { "runs-on": RUNNER, ...mapValues(sourceInputs, (_, name) => expr`inputs.${name}`) };
  const sharedSecrets = mapValues(sourceSecrets, (_, name) => expr`secrets.${name}`);
  return place(id, settings, callee.outputs, {
    uses: `./.github/workflows/${callee.file}`,
    permissions: permissionsOf(callee.jobs),
    with: acceptedBy(callee.inputs, { ...settings.with, ...sharedInputs }),
    secrets: acceptedBy(callee.secrets, { ...settings.secrets, ...sharedSecrets }),
  });
}
