import type { Expression, Value } from "./expression.ts";
import { expr, type Values } from "./expression.ts";
import { input } from "./inputs.ts";
import { uses } from "./step.ts";
import type { Context } from "./workflow.ts";

export const checkout = (settings: Values = {}) =>
  uses("actions/checkout", { "persist-credentials": false, ...settings });

export const codeInputs = {
  lfs: input("Fetch Git LFS files, which otherwise arrive as pointers.", false),
  submodules: input(
    "true, recursive or false. By default recursive where an image or an artifact is built, else false.",
  ),
};

type CodeInputs = { lfs: Value; submodules: Expression };

/** For a job that builds or runs the caller's code. */
export const checkoutCode = ({ lfs, submodules }: CodeInputs, settings: Values = {}) =>
  checkout({ ...settings, lfs, submodules });

/** The same, with all submodules unless the caller says otherwise. */
export const checkoutWhole = ({ lfs, submodules }: CodeInputs, settings: Values = {}) =>
  checkoutCode({ lfs, submodules: expr`${submodules} || 'recursive'` }, settings);

/** For a script that reads history, or the root's files, which always come. */
export const bareCheckout = (settings: Values = {}) => checkout({ ...settings, "sparse-checkout": ".github" });

/** The branch's tip, so that the re-run of an old push proposes nothing stale. */
export const branchTip = { ref: expr`github.ref` };

/** Where an image's source is, when that is another repository. */
export const imageSource = ({ inputs, secrets }: Context<"source_repo" | "source_ref", "source_token">) => ({
  repository: expr`${inputs.source_repo} || github.repository`,
  ref: inputs.source_ref,
  token: expr`${secrets.source_token} || github.token`,
});
