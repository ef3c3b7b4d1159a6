import comment from "../../scripts/comment.ts";
import prContext from "../../scripts/pr-context.ts";
import { expr, input, isSet, job, named, run, token, uses, when, workflow } from "./parts/basics.ts";

export const reviewInputs = {
  "fail-on-severity": input(
    "Fail the dependency review from low, moderate, high or critical on. By default it only reports.",
  ),
};

export default workflow(import.meta, {
  name: "Dependency review",
  about: "Reviews a pull request's dependencies in a sticky comment. From workflow_run it can comment on a fork's too.",
  inputs: {
    gradle: input("First submit the graph that security.yaml saved in the run that started this one.", false),
    ...reviewInputs,
  },
  jobs({ inputs }) {
    const submit = job("submit", {
      name: "Submit Gradle's graph",
      if: expr`${inputs.gradle} && github.event.workflow_run.conclusion == 'success'`,
      timeout: 15,
      permissions: { actions: "read", contents: "write" },
      steps: [uses("gradle/actions/dependency-submission", { "dependency-graph": "download-and-submit" })],
    });

    const pull = named("pull", run(prContext, { token }));
    const { number, "base-sha": base, "head-sha": head } = pull.outputs;
    const review = named(
      "review",
      uses("actions/dependency-review-action", {
        "base-ref": base,
        "head-ref": head,
        "warn-only": expr`${inputs["fail-on-severity"]} == ''`,
        "fail-on-severity": expr`${inputs["fail-on-severity"]} || 'low'`,
        "retry-on-snapshot-warnings": inputs.gradle,
      }),
    );
    const body = expr`${review.outputs["comment-content"]} || format('The dependency review gave no report for {0}.', ${head})`;
    const reviewing = job("review", {
      name: "Review",
      needs: [submit],
      if: expr`!cancelled() && !failure()`,
      timeout: 20,
      permissions: { contents: "read", "pull-requests": "write" },
      steps: [
        pull,
        when(isSet(number), review),
        // After a failure too, so that no earlier all-clear stays.
        when(
          expr`!cancelled() && ${isSet(number)}`,
          run(comment, { token, pr: number, body }, { env: { SLIPWAY_KEY: "dependency-review" } }),
        ),
      ],
    });
    return [submit, reviewing];
  },
});
