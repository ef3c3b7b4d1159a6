// How a workflow finds Slipway's own scripts.
import { expr } from "./expression.ts";
import { input } from "./inputs.ts";
import { fail, type Step, uses, when } from "./step.ts";

export const sourceInputs = {
  "gh-workflows-repository": input(
    "The repository that holds Slipway, for servers that do not tell a workflow where it lives.",
  ),
  "gh-workflows-ref": input("The ref after the @ in `uses:`, for the same servers."),
};

export const sourceSecrets = { "gh-workflows-token": "Reads Slipway's repository when that is private." };

const repository = expr`inputs.gh-workflows-repository || job.workflow_repository`;
const ref = expr`inputs.gh-workflows-ref || job.workflow_sha`;

export const fetchSlipway: Step[] = [
  when(
    expr`!(${repository}) || !(${ref})`,
    fail("This server does not say where Slipway is. Pass gh-workflows-repository and gh-workflows-ref."),
  ),
  {
    name: "Fetch Slipway",
    ...uses("actions/checkout", {
      repository,
      ref,
      token: expr`secrets.gh-workflows-token || github.token`,
      "sparse-checkout": "scripts",
      path: ".slipway",
      "persist-credentials": false,
    }),
  },
  // Out of the workspace, so that it reaches no image, package or lint run.
  { run: 'mv .slipway "$RUNNER_TEMP/slipway"' },
];
