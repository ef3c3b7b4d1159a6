import { amount, choice, dryRun, flag, list, pullRequest, text, url } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";

const result = (description: string) =>
  choice(description, ["pending", "success", "failure", "cancelled", "skipped"], { default: "pending" });

export default await defineVerbs(import.meta, {
  description: "Answer /deploy-review with a review environment, its tests and one status comment.",
  token: "Reads the pull request and the commenter's permission, and comments.",
  commands: {
    accept: command({
      description: "Decide whether the event's comment deploys, and which commit.",
      inputs: {
        "allowed-repositories": list("The repositories that may deploy, as owner/name or owner/*."),
        "environment-url": text("The application's address, with {application}, {pr} and {sha} filled in.", {
          required: true,
          placeholder: "URL",
        }),
        application: text("The application. By default the repository's name.", { placeholder: "NAME" }),
        "test-applications": list("The applications to test. By default that one."),
        "skip-e2e": flag("Never test."),
        "dry-run": dryRun,
      },
      outputs: {
        accepted: "Whether to deploy.",
        pr: "The pull request.",
        sha: "Its commit at the time of the comment.",
        application: "The application.",
        "environment-url": "Its address.",
        tests: "A list of what to test, each with its application and url. Empty when the tests are skipped.",
      },
      run: async (options) => (await import("./lib/delivery/deployments/review-command.ts")).accept(options),
    }),
    wait: command({
      description: "Wait until the application answers.",
      inputs: {
        "environment-url": url("Its address.", { required: true }),
        "timeout-minutes": amount("How long.", { default: "10" }),
      },
      outputs: {},
      run: async (options) => (await import("./lib/delivery/deployments/review-test.ts")).waitFor(options),
    }),
    "select-test": command({
      description: "Copy .github/actions/test-<application> to a fixed name, since `uses:` takes no expression.",
      inputs: { application: text("The application.", { required: true, placeholder: "NAME" }) },
      outputs: {},
      run: async (options) => (await import("./lib/delivery/deployments/review-test.ts")).selectTest(options),
    }),
    status: command({
      description: "Bring the status comment up to date.",
      inputs: {
        pr: pullRequest,
        sha: text("The commit.", { required: true, placeholder: "SHA" }),
        "environment-url": url("The application's address.", { required: true }),
        deploy: result("How the deployment stands."),
        tests: result("How the tests stand."),
        "dry-run": dryRun,
      },
      outputs: { "comment-url": "The comment's address." },
      run: async (options) => (await import("./lib/delivery/deployments/review-status.ts")).postStatus(options),
    }),
  },
});
