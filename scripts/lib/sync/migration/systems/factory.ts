import { expression, HARDENING, type System, withSubmodules } from "../mapping.ts";

const SIGN_IN =
  "Google's default provider takes the project's number as gcp_project_id. If that holds its id, set gcp_workload_identity_provider.";
const APKO = "Slipway builds no apko or melange images.";

export const factory: System = {
  title: "Optimism factory",
  source: "ethereum-optimism/factory",
  mappings: [
    {
      from: ["actions/plan"],
      to: "actions/plan",
      notes: ["A moved file counts at both paths. images.yaml can replace the plan, build and test jobs together."],
    },
    { from: ["actions/detect-changes"], to: "actions/detect-changes" },
    { from: ["actions/parse-tag"], to: "actions/parse-tag" },
    {
      from: ["docker"],
      to: "docker.yaml",
      inputs: {
        ko_importpath: (value, { given: { mode = "build" } }) =>
          mode === "build" || mode === "bake" ? {} : { ko_importpath: value },
      },
      defaults: { tag: expression("github.ref_name"), sbom: true, ko_importpath: "./cmd" },
      set: { attest: true },
      adapt: (caller) => (caller.given.mode === "apko" ? APKO : withSubmodules(caller)),
      adapts: "Submodules are fetched, as BuildKit did.",
      notes: [SIGN_IN, HARDENING, "The build cache is in the registry, under the tags buildcache-<arch>."],
    },
    {
      from: ["integration-test"],
      to: "integration-test.yaml",
      defaults: { k8s_version: "1.33.x", kind_version: "0.31.0", kind_worker_count: 1 },
      set: { stay_signed_in: true },
      notes: [SIGN_IN, HARDENING, "A suite's cluster has a name of its own, in KIND_CLUSTER."],
    },
    {
      from: ["dependency-review"],
      to: "dependency-review.yaml",
      set: { "fail-on-severity": "high" },
      notes: ["The comment is also written when nothing is found."],
    },
  ],
  byHand: {
    ...Object.fromEntries(
      ["apko", "apko-publish", "apko-smoke-test", "melange-build", "actions/apko-plan"].map((name) => [name, APKO]),
    ),
    "actions/fork-context": "The action pr-context tells whether a pull request is a fork's.",
  },
};
