import { expect, test } from "bun:test";
import { stringify } from "yaml";
import { succeed } from "../support/run.ts";
import { callerOf, migrated, spelled } from "./migrate-support.ts";

const uses = "0xPolygon/pipelines/.github/workflows/ecs_deploy_docker_taskdef.yaml@main";
const APP = { app_name: "shop", account_number: "012345678901", cluster_name: "web" };
const SIZES = { region: "eu-west-1", hostport: 80, containerport: 3000, memory: 1024, cpu: 512 };
const TEXT = `\${HOME}`;

const deploying = (given, files, flags) =>
  migrated(callerOf({ a: { uses, with: { ...APP, ...given } } }), { files, flags });

test("the parameters become a template that ecs-task-definition fills in", async () => {
  const parameters = { ...SIZES, env_vars: [{ name: "DIR", value: TEXT }], secret_vars: ["DSN"] };
  const { repo, jobs } = await deploying(
    { taskdef_file_vars: "ops/task.yml" },
    { "ops/task.yml": stringify(parameters) },
  );
  const { template, values, container } = jobs.a.with;
  const flags = [`--template=${template}`, `--values=${values}`, `--container=${container}`];
  await succeed(repo, ["ecs-task-definition", ...flags, "--image=shop@sha256:0", "--target=out.json"]);
  expect(JSON.parse(repo.read("out.json"))).toMatchObject({
    family: "shop-taskdefinition",
    cpu: "512",
    taskRoleArn: "arn:aws:iam::012345678901:role/shop-TaskRole",
    containerDefinitions: [
      {
        name: "shop",
        image: "shop@sha256:0",
        portMappings: [{ hostPort: 80, containerPort: 3000 }],
        environment: [{ name: "DIR", value: TEXT }],
        secrets: [{ name: "DSN", valueFrom: "arn:aws:ssm:eu-west-1:012345678901:parameter/shop/DSN" }],
      },
      { name: "log_router" },
    ],
  });
});

test("a path with an expression moves each file that it can name, and a dry run writes none", async () => {
  const given = { taskdef_file_vars: "ops/$[ inputs.stage ]-task.yaml" };
  const files = { "ops/dev-task.yaml": stringify(SIZES), "ops/prod-task.yaml": stringify(SIZES), "ops/other.yaml": "" };
  const { repo, jobs } = await deploying(given, files);
  expect(jobs.a.with.template).toBe(spelled("ops/$[ inputs.stage ]-task.task.json"));
  expect(repo.git("ls-files", "--others").split("\n")).toEqual(["ops/dev-task.task.json", "ops/prod-task.task.json"]);
  const dry = await deploying(given, files, ["--dry-run"]);
  expect([dry.repo.git("status", "--short"), dry.stdout]).toEqual([
    "",
    expect.stringContaining("+++ b/ops/dev-task.task.json"),
  ]);
});

test.each([
  [{ taskdef_file_script: "ops/make.py" }, {}, "a script of your own"],
  [{ taskdef_file_vars: "$[ inputs.file ]" }, {}, "which committed YAML files"],
  [{}, { "task.yaml": "region: eu-west-1\ncpu: 1" }, "task.yaml lacks hostport, containerport, memory."],
  [{}, { "task.task.json": "{}" }, "would replace task.task.json"],
])("with %j and %j the call stays", async (given, files, reason) => {
  const { repo, stdout } = await deploying(
    { taskdef_file_vars: "task.yaml", ...given },
    { "task.yaml": stringify(SIZES), ...files },
  );
  expect([repo.git("status", "--short"), stdout]).toEqual(["", expect.stringContaining(reason)]);
});
