import { expect, test } from "bun:test";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";

const FILES = {
  ".gitignore": ".terraform*\n",
  "apps/shop/main.tf": 'module "service" {\n  source = "../../modules/service/"\n}\n',
  "apps/blog/main.tf": '# source = "../../modules/service"\nlocals {\n  text = file("texts/about.txt")\n}\n',
  "apps/blog/texts/about.txt": "",
  "modules/service/main.tf": 'module "name" {\n  source = "../name"\n}\n',
  "modules/name/main.tf": "",
};

async function plan(repo, ...flags) {
  const { code, outputs, stderr } = await slipway(repo, ["terraform-plan", "--program=tofu", ...flags]);
  const lists = Object.entries(outputs).map(([name, list]) => [name, JSON.parse(list)]);
  return { code, stderr, ...Object.fromEntries(lists) };
}

test("a change is planned in the root modules that reach it, committed or not", async () => {
  const repo = Repo.create(FILES).branch("feature");
  expect(await plan(repo)).toMatchObject({ code: 0, planned: [] });

  repo.commit({ "modules/name/main.tf": 'resource "terraform_data" "name" {}\n' });
  expect(await plan(repo, "--base=main")).toMatchObject({ code: 0, planned: ["apps/shop"], changing: ["apps/shop"] });

  repo.write({ "apps/blog/texts/about.txt": "new" });
  expect(await plan(repo)).toMatchObject({ code: 0, planned: ["apps/blog"], changing: [] });
  expect(await plan(repo, "--base=main", "--folder=apps/shop")).toMatchObject({ planned: ["apps/shop"] });
});

test("a module that cannot be planned fails the run, and holds up no other", async () => {
  const repo = Repo.create(FILES).write({ "apps/blog/new.tf": "resource {", "apps/shop/new.tf": "" });
  expect(await plan(repo)).toMatchObject({ code: 1, planned: ["apps/blog", "apps/shop"], failed: ["apps/blog"] });
  expect(await plan(repo, "--base=absent")).toMatchObject({ code: 2, stderr: expect.stringContaining("no commit") });
});
