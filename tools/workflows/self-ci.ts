import { expr, job, uses } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";
import { isEvent } from "./parts/events.ts";

const tests = job("test", {
  name: "Test",
  "runs-on": "ubuntu-latest",

  timeout: 15,
  steps: [checkout(), { run: "npm test" }],
});

const endToEnd = job("e2e", {
  name: "End to end",
  "runs-on": "ubuntu-latest",

  timeout: 60,
  steps: [
    checkout(),
    uses("actions/setup-go", { "go-version": "1.26", cache: false }),
    // Root makes the network namespace, and git refuses a checkout that someone else owns.
    { run: 'sudo chown -R root . && sudo env PATH="$PATH" npm run test:e2e' },
  ],
});

export default {
  name: "CI",
  on: { pull_request: null, merge_group: null, workflow_dispatch: null, push: { branches: ["main"] } },
  permissions: { contents: "read" },
  concurrency: { group: `ci-${expr`github.ref`}`, "cancel-in-progress": isEvent("pull_request") },
  jobs: [tests, endToEnd],
};
