import { dryRun, integer, positive, secretPairs, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { buildValues, packageTag } from "./lib/images/docker/inputs.ts";
import { imageTag } from "./lib/images/docker/names.ts";

export default await defineScript(import.meta, {
  description: "Build the service that a tag releases, start it, and run its tests against the container.",
  checkout: "tag",
  inputs: {
    tag: packageTag,
    test_vars: text("Names of the variables that the container gets, separated by spaces.", { placeholder: "NAMES" }),
    test_env: secretPairs("More variables for the tests, which test_vars may name too."),
    test_command: text("Runs in the package's folder with TEST_BASE_URL. By default its test script."),
    port: positive("The port in the container, which it gets as PORT.", { default: "3000" }),
    health_path: text("Must answer 2xx before the tests start.", { default: "/health-check" }),
    timeout_seconds: integer("How long to wait for that.", { default: "60" }),
    ...buildValues,
    dry_run: dryRun,
  },
  outputs: {
    should_build: "Whether the package is a service. For a library it is false, and nothing runs.",
    image_name: "The package's name without its scope.",
    image_tag: "The version, as an image tag.",
    dockerfile_path: "The Dockerfile, from the repository's root.",
    checkout_ref: "The tag, for a later job to check out.",
  },
  async run(options) {
    const service = await (await import("./lib/images/testing/service.ts")).resolveService(options.tag);
    const outputs = {
      should_build: service.dockerfile !== undefined,
      image_name: service.name.replace(/^@[^/]+\//, "").toLowerCase(),
      image_tag: imageTag(service.version),
      dockerfile_path: service.dockerfile ?? "",
      checkout_ref: service.tag,
    };
    if (!service.dockerfile)
      return { outputs, report: `${service.name} has no Dockerfile, so there is nothing to build.` };
    if (options.dryRun) return { outputs, report: `Would build and test ${service.dockerfile}.` };
    const passed = await (await import("./lib/images/testing/service-test.ts")).testService(service, options);
    return { outputs, report: `The image of ${service.tag} ${passed}.` };
  },
});
