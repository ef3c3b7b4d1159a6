import { amount, choice, integer, list, path, ref, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";

export default await defineScript(import.meta, {
  description: "Run one of a service's test suites against an image.",
  inputs: {
    image: ref("The image under test.", { required: true }),
    suite: text("Runs tests/<suite>/run.sh.", { required: true, placeholder: "NAME" }),
    test_context: path("The folder that holds tests/.", { default: ".", placeholder: "DIR" }),
    reference_image: ref("An image to compare with."),
    artifacts_dir: path("Where the suite leaves its files. By default a new temporary folder.", { placeholder: "DIR" }),
    timeout_minutes: amount("When to stop the suite and all that it started.", { default: "20" }),
    pull: choice("When to pull the images.", ["missing", "always", "never"], { default: "missing" }),
    digest_dir: path("A folder whose one file has the image's digest, where --image is only its name.", {
      placeholder: "DIR",
    }),
    archive: path("Load the image from this file instead."),
    kind_config: path("A kind configuration, for suites that ask for a cluster."),
    k8s_version: text("Its Kubernetes, such as 1.33.x. By default kind's.", { placeholder: "VERSION" }),
    kind_worker_count: integer("How many workers it has besides the control plane.", { default: "0" }),
    kind_feature_gates: text("Its feature gates, separated by commas.", { placeholder: "GATES" }),
    sign_out: list("Registries to sign Docker out of once the images are pulled, so that the suite cannot push.", {
      placeholder: "REGISTRY",
    }),
  },
  outputs: { exit_code: "The suite's exit code.", artifacts_dir: "Where it left its files." },
  run: async (options) => (await import("./lib/images/testing/suite.ts")).runSuite(options),
});
