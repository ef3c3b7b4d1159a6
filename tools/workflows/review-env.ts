import reviewEnv from "../../scripts/review-env.ts";
import {
  expr,
  input,
  inputOf,
  inputsOf,
  isTrue,
  job,
  named,
  pick,
  run,
  token,
  when,
  workflow,
} from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { mapValues } from "./parts/expression.ts";
import { gitlabInputs, gitlabSecrets, runPipeline } from "./parts/gitlab.ts";

const { accept, status, wait, "select-test": selectTest } = reviewEnv.commands;

const FOR_TESTS = "Reaches the test action as a variable.";
const testSecrets = {
  E2E_ADMIN: FOR_TESTS,
  E2E_OVERLAY_USERNAME: FOR_TESTS,
  E2E_PASSWORD: FOR_TESTS,
  E2E_USERNAME: FOR_TESTS,
  NEXT_PUBLIC_OVERLAY_USER_BUCKET: FOR_TESTS,
};
const COMMENTS = { contents: "read", "pull-requests": "write" } as const;

export default workflow(import.meta, {
  name: "Review environment",
  about:
    "Answers a writer's /deploy-review: deploys the commit that they saw through GitLab, tests it, and keeps one comment.",
  inputs: {
    "allowed-repositories": { ...inputOf(accept, "allowed-repositories"), required: true },
    ...inputsOf(accept, "environment-url", "application", "test-applications", "skip-e2e"),
    ...gitlabInputs,
    "environment-name": input("The GitHub environment to take the deployment's secrets from.", "review"),
    "test-repository": input("Holds .github/actions/test-<application>. By default this one."),
    "test-branch": input("Its branch. By default its default branch."),
    ...codeInputs,
    "wait-minutes": inputOf(wait, "timeout-minutes"),
  },
  secrets: {
    ...gitlabSecrets,
    ...testSecrets,
    "test-repository-token": "Reads the test repository when that is private.",
  },
  jobs(context) {
    const { inputs, secrets } = context;
    const decision = named("accept", run(accept, { ...inputs, token }));
    const accepting = job("accept", {
      name: "Accept",
      if: expr`github.event.issue.pull_request && contains(github.event.comment.body, '/deploy-review')`,
      timeout: 5,
      permissions: COMMENTS,
      outputs: decision.outputs,
      steps: [
        decision,
        when(
          isTrue(decision.outputs.accepted),
          run(status, { ...pick(decision.outputs, "sha", "environment-url"), token }),
        ),
      ],
    });
    const request = accepting.outputs;
    const about = { ...pick(request, "sha", "environment-url"), token };
    const hasTests = expr`${request.tests} != '[]'`;

    const variables = [
      `GITHUB_REPO=${expr`github.repository`}`,
      `GITHUB_PR=${request.pr}`,
      `GITHUB_SHA=${request.sha}`,
      `APPLICATION=${request.application}`,
      `${inputs.variables}\n`,
    ];
    const deploy = job("deploy", {
      name: "Deploy",
      needs: [accepting],
      if: isTrue(request.accepted),
      environment: inputs["environment-name"],
      timeout: 360,
      permissions: COMMENTS,
      steps: [runPipeline(context, variables.join("\n")), when(hasTests, run(status, { ...about, deploy: "success" }))],
    });

    const [application, url] = [expr`matrix.application`, expr`matrix.url`];
    const test = job("test", {
      name: `Test ${application}`,
      needs: [accepting, deploy],
      if: hasTests,
      matrix: { include: expr`fromJSON(${request.tests})` },
      timeout: 120,
      steps: [
        run(wait, { "environment-url": url, "timeout-minutes": inputs["wait-minutes"] }),
        checkoutCode(inputs, {
          repository: expr`${inputs["test-repository"]} || github.repository`,
          ref: inputs["test-branch"],
          token: expr`${secrets["test-repository-token"]} || github.token`,
        }),
        run(selectTest, { application }),
        {
          uses: "./.github/actions/slipway-test",
          with: { "environment-url": url, "report-prefix": application, "test-branch": inputs["test-branch"] },
          env: mapValues(testSecrets, (_, name) => secrets[name]),
        },
      ],
    });

    const report = job("report", {
      name: "Report",
      needs: [accepting, deploy, test],
      if: expr`always() && ${isTrue(request.accepted)}`,
      timeout: 5,
      permissions: COMMENTS,
      steps: [run(status, { ...about, deploy: deploy.result, tests: test.result })],
    });
    return [accepting, deploy, test, report];
  },
});
