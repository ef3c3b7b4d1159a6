import labels from "../../scripts/labels.ts";
import { expr, input, inputsOf, isSet, job, run, token, when, workflow } from "./parts/basics.ts";
import { checkout } from "./parts/checkout.ts";

const { paths, linked, sync } = labels.commands;
const isPull = expr`startsWith(github.event_name, 'pull_request')`;

export default workflow(import.meta, {
  name: "Labels",
  about: "Labels pull requests by their paths and their issues; on any other event, syncs the repository's labels.",
  inputs: {
    ...inputsOf(paths, "rules"),
    linked: input("Copy the labels of the issues that a pull request closes.", true),
    ...inputsOf(sync, "file", "prune", "allow-rollback"),
  },
  jobs({ inputs }) {
    // The rules are the base's, never the pull request's own.
    const rules = checkout({
      ref: expr`github.event.pull_request.base.ref`,
      "sparse-checkout": `/${inputs.rules}`,
      "sparse-checkout-cone-mode": false,
    });
    return [
      job("label", {
        name: "Label",
        if: isPull,
        timeout: 10,
        // A label that does not exist yet is created, as part of the repository's issues.
        permissions: { contents: "read", issues: "write", "pull-requests": "write" },
        steps: [
          when(isSet(inputs.rules), rules),
          run(paths, { ...inputs, token }),
          when(inputs.linked, run(linked, { token })),
        ],
      }),
      job("sync", {
        name: "Sync",
        if: expr`!${isPull}`,
        timeout: 30,
        permissions: { contents: "read", issues: "write", "pull-requests": "write" },
        steps: [checkout(), run(sync, { ...inputs, token })],
      }),
    ];
  },
});
