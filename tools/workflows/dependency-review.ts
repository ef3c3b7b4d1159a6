import comment from "../../scripts/comment.ts";
import prContext from "../../scripts/pr-context.ts";
import { expr, input, isSet, job, named, run, token, uses, when, workflow } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";
import { after } from "./parts/results.ts";

const CUT_REPORT =
  "The dependency review of {0} ended in {1}. Vulnerable packages: {2}. Its report is cut short here; [the run has all of it]({3}).";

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
    "config-file": input("A file of the review action's settings, such as the licences to refuse."),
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
        "config-file": inputs["config-file"],
        "retry-on-snapshot-warnings": inputs.gradle,
      }),
    );
    const { "comment-content": report, "vulnerable-changes": vulnerable } = review.outputs;

    // A variable holds 128 KiB, and an expression can neither measure nor cut. With more, this step cannot start.
    const trial = named("fits", {
      name: "Try whether the report fits",
      "continue-on-error": true,
      run: "true",
      env: { SLIPWAY_BODY: report },
    });
    const packages = expr`join(fromJSON(${vulnerable} || '[]').*.name, ', ') || 'none'`;
    const runUrl = expr`format('{0}/{1}/actions/runs/{2}', github.server_url, github.repository, github.run_id)`;
    const short = expr`format('${CUT_REPORT}', ${head}, ${review.outcome}, ${packages}, ${runUrl})`;
    const whole = expr`${report} || format('The dependency review gave no report for {0}.', ${head})`;
    const body = expr`${trial.outcome} == 'failure' && ${short} || ${whole}`;
    // After a failure too, so that no earlier all-clear stays.
    const hasPull = expr`!cancelled() && ${isSet(number)}`;

    const settings = checkout({ "sparse-checkout": inputs["config-file"], "sparse-checkout-cone-mode": false });
    const reviewing = job("review", {
      name: "Review",
      needs: [submit],
      if: after([], [submit]),
      timeout: 20,
      permissions: { contents: "read", "pull-requests": "write" },
      steps: [
        pull,
        when(isSet(inputs["config-file"]), settings),
        when(isSet(number), review),
        when(hasPull, trial),
        when(hasPull, run(comment, { token, pr: number, key: "dependency-review", body })),
      ],
    });
    return [submit, reviewing];
  },
});
