import { expr, type Values } from "./expression.ts";
import { uses } from "./step.ts";
import type { Context } from "./workflow.ts";

export const checkout = (settings: Values = {}) =>
  uses("actions/checkout", { ...settings, "persist-credentials": false });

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
