import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { slipway } from "../support/run.ts";
import { folderWith } from "../support/scratch.ts";

const TEMPLATE = `family: app-\${STAGE}
containerDefinitions:
  - image: \${IMAGE}
    cpu: \${CPU:json}
    command: ["echo $\${HOME} $PATH \${NOTE}"]
`;

async function render(template, values) {
  const cwd = folderWith({ "task.yaml": template });
  const run = await slipway(cwd, [
    "ecs-task-definition",
    "--template=task.yaml",
    "--image=app@sha256:1",
    `--values=${values}`,
  ]);
  return { ...run, file: `${cwd}/task-definition.json` };
}

test("values stay inside their strings, and are not filled in again", async () => {
  const { file } = await render(TEMPLATE, `STAGE=prod\nCPU=256\nNOTE="}, $& \${STAGE}`);
  expect(await Bun.file(file).json()).toEqual({
    family: "app-prod",
    containerDefinitions: [{ image: "app@sha256:1", cpu: 256, command: [`echo \${HOME} $PATH "}, $& \${STAGE}`] }],
  });
});

test.each([
  [TEMPLATE, "STAGE=prod\nCPU=", /task.yaml:4.*no value for CPU, NOTE/],
  [TEMPLATE, "STAGE=prod\nCPU=many\nNOTE=a", /CPU is not JSON/],
  ["family: a\ncontainerDefinitions: [{ image: old }]", "", /No container runs/],
  ["[]", "", /needs family/],
])("a template that cannot be filled is refused (%#)", async (template, values, message) => {
  const { code, stderr, file } = await render(template, values);
  expect([code, stderr, existsSync(file)]).toEqual([2, expect.stringMatching(message), false]);
});

test("a task definition that a workflow of one's own deployed serves as it is, with its container named", async () => {
  const containerDefinitions = ["app", "logs"].map((name) => ({ name, image: "old" }));
  const cwd = folderWith({ "task.json": { family: "app", containerDefinitions } });
  const renderFor = (name) =>
    slipway(cwd, ["ecs-task-definition", "--template=task.json", "--image=new", `--container=${name}`]);
  await renderFor("app");
  const rendered = await Bun.file(`${cwd}/task-definition.json`).json();
  expect(rendered.containerDefinitions.map(({ image }) => image)).toEqual(["new", "old"]);
  expect(await renderFor("ap")).toMatchObject({ code: 2, stderr: expect.stringContaining("no container ap") });
});
