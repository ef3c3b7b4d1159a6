// GitHub's rules that act does not know, applied by rewriting the workflows before it sees them.
import { allows, tokenFor } from "../../support/github/tokens.ts";
import { actions, reusable } from "../../support/workflows.ts";

const STAND_INS = `${import.meta.dir}/../stand-ins`;
const expression = (source) => `\${{ ${source} }}`;
const mapEntries = (record, change) => Object.fromEntries(Object.entries(record).map(change));

/** A shell that keeps what each step prints, and so the masks that it adds. */
export const RECORDING_SHELL = `bash ${STAND_INS}/shell.sh {0}`;

/** A new repository's setting, for a job that states nothing. It is read-only, and all that Dependabot gets unasked. */
const DEFAULT_PERMISSIONS = { contents: "read", packages: "read" };

/** How far GitHub trusts the run that an event starts. */
export function trustIn({ name, payload = {} }, slug) {
  const isFork =
    /^pull_request(_review.*)?$/.test(name) && (payload.pull_request?.head?.repo?.full_name ?? slug) !== slug;
  const isDependabot = /^(push|pull_request(_review.*)?)$/.test(name) && payload.sender?.login === "dependabot[bot]";
  return { readOnly: isFork, hasSecrets: !isFork && !isDependabot };
}

const permissionsOf = (job, workflow) => job.permissions ?? workflow.permissions ?? DEFAULT_PERMISSIONS;

/** Why GitHub would not start the workflow, if it would not. */
export function startUpFailure(workflow) {
  for (const job of Object.values(workflow.jobs).filter(({ uses }) => uses)) {
    const called = reusable.find(({ name }) => job.uses.replace(/@.*/, "").endsWith(`/${name}`));
    const asked = called.jobs.flatMap(({ permissions = {} }) => Object.entries(permissions));
    const lacking = asked.find(([scope, access]) => !allows(permissionsOf(job, workflow), scope, access));
    if (lacking) return `${called.name} is requesting '${lacking.join(": ")}', which its caller does not allow.`;
  }
}

function readOnly({ "id-token": _, ...permissions }) {
  return mapEntries(permissions, ([scope]) => [scope, "read"]);
}

/** Slipway's actions take the workflow token by default, which under act is one for all jobs. */
function withOwnToken(step, token) {
  const action = actions.find(({ path }) => step.uses?.startsWith(`OWNER/slipway/${path.replace("/action.yml", "@")}`));
  return action?.data.inputs.token ? { ...step, with: { token, ...step.with } } : step;
}

/** Sends the outputs through a last step, which drops those that hold a secret of this job's or another mask. */
function withMaskedOutputsDropped(job, workflow) {
  const secrets = new Set(JSON.stringify([workflow.env, job]).match(/\bsecrets\.[\w-]+/g));
  const filter = {
    id: "stand-in-outputs",
    if: "always()",
    run: `node ${STAND_INS}/outputs.cjs`,
    env: {
      ...mapEntries([...secrets], ([at, secret]) => [`JOB_SECRET_${at}`, expression(secret)]),
      ...mapEntries(Object.values(job.outputs), ([at, value]) => [`JOB_OUTPUT_${at}`, value]),
      JOB_OUTPUTS: Object.keys(job.outputs).join(" "),
    },
  };
  return {
    ...job,
    outputs: mapEntries(job.outputs, ([name]) => [name, expression(`steps.${filter.id}.outputs.${name}`)]),
    steps: [...job.steps, filter],
  };
}

function hostedJob(stated, workflow, trust, identity) {
  const asked = permissionsOf(stated, workflow);
  const permissions = trust.readOnly ? readOnly(asked) : asked;
  const token = tokenFor("workflow", permissions);
  const job = JSON.parse(JSON.stringify(stated).replace(/\b(github\.token|secrets\.GITHUB_TOKEN)\b/g, `'${token}'`));
  job.env = { ...job.env, STAND_IN_TOKEN: token, ...(permissions["id-token"] === "write" && identity) };
  job.defaults = { run: { ...job.defaults?.run, shell: RECORDING_SHELL } };
  job.steps = job.steps.map((step) => withOwnToken(step, token));
  return job.outputs ? withMaskedOutputsDropped(job, workflow) : job;
}

/** The workflow with a token of its own in each job. `identity` holds the variables that lead to an OIDC token. */
export function hosted(workflow, trust, identity) {
  const jobs = mapEntries(workflow.jobs, ([id, job]) => [
    id,
    job.uses ? job : hostedJob(job, workflow, trust, identity),
  ]);
  return JSON.stringify({ ...workflow, jobs });
}
