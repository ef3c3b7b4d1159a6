import ci from "../../scripts/ci.ts";
import dockerBuild from "../../scripts/docker-build.ts";
import ecsTaskDefinition from "../../scripts/ecs-task-definition.ts";
import { DEFAULT_NODE } from "../../scripts/lib/projects/toolchains/versions/node.ts";
import overtaken from "../../scripts/overtaken.ts";
import docker from "./docker.ts";
import { temporary } from "./parts/artifacts.ts";
import {
  described,
  expr,
  input,
  inputOf,
  inputsOf,
  job,
  named,
  pick,
  required,
  run,
  token,
  uses,
  when,
  withoutDefaults,
  workflow,
} from "./parts/basics.ts";
import { checkoutCode, codeInputs } from "./parts/checkout.ts";
import { nodeInput, setUpNode } from "./parts/languages.ts";

const { build, merge } = dockerBuild.commands;

export default workflow(import.meta, {
  name: "ECS deployment",
  about: "Builds an image, pushes it to ECR, and deploys it to an ECS service.",
  inputs: {
    "aws-role-arn": required("The role to assume by OIDC."),
    "aws-region": required("The region."),
    "ecr-repository": required("The image's name in ECR."),
    cluster: required("The ECS cluster."),
    service: required("The service."),
    ...inputsOf(ecsTaskDefinition, "template", "container", "values"),
    "environment-name": input("The GitHub environment to record it in.", "production"),
    "npm-build": input("Install the Node project and run its build script first.", false),
    "node-version": nodeInput("for that", `${DEFAULT_NODE}`),
    ...withoutDefaults(inputsOf(build, "context", "dockerfile")),
    "build-args": inputOf(build, "build_args"),
    platform: input("The platform of the service's tasks.", "linux/amd64"),
    ...codeInputs,
    ...inputsOf(overtaken, "allow-rollback"),
    wait: input("Wait until the service is stable.", true),
  },
  secrets: {
    env: "Variables for npm-build, as NAME=value lines or a JSON object.",
    dotenv: docker.secrets.dotenv,
  },
  jobs({ inputs, secrets }) {
    const ecr = named("ecr", uses("aws-actions/amazon-ecr-login"));
    const where = {
      registry: ecr.outputs.registry,
      image_name: inputs["ecr-repository"],
      digest_dir: temporary("digests"),
    };
    const image = named("image", run(merge, where));
    const { image_ref } = image.outputs;
    const rendered = named(
      "render",
      run(ecsTaskDefinition, { ...inputs, image: image_ref, target: temporary("task-definition.json") }),
    );
    const standing = named("standing", run(overtaken, { ...inputs, token }));
    return [
      job("deploy", {
        name: `Deploy to ${inputs["environment-name"]}`,
        environment: inputs["environment-name"],
        timeout: 90,
        permissions: { contents: "read", "id-token": "write" },
        outputs: { image_ref: expr`${standing.outputs.overtaken} != 'true' && ${image_ref} || ''` },
        steps: [
          checkoutCode(inputs),
          run(
            ecsTaskDefinition,
            { ...inputs, image: "unbuilt", "dry-run": true },
            { name: "Check the template before building" },
          ),
          when(inputs["npm-build"], setUpNode(inputs["node-version"], DEFAULT_NODE)),
          when(inputs["npm-build"], run(ci, { language: "node", checks: "build", env: secrets.env })),
          uses("docker/setup-buildx-action"),
          uses("aws-actions/configure-aws-credentials", {
            "role-to-assume": inputs["aws-role-arn"],
            "aws-region": inputs["aws-region"],
          }),
          ecr,
          // No cache: its tag moves, and ECR's are often immutable.
          run(build, { ...inputs, ...where, build_args: inputs["build-args"], dotenv: secrets.dotenv, cache: false }),
          image,
          rendered,
          standing,
          when(
            expr`${standing.outputs.overtaken} != 'true'`,
            uses("aws-actions/amazon-ecs-deploy-task-definition", {
              "task-definition": rendered.outputs.file,
              ...pick(inputs, "cluster", "service"),
              "wait-for-service-stability": inputs.wait,
            }),
          ),
        ],
      }),
    ];
  },
  outputs: ({ deploy }) => ({
    image: described(
      "The image that was deployed; empty when a newer commit had overtaken the run.",
      deploy.outputs.image_ref,
    ),
  }),
});
