// The local GitHub itself: were it to allow these, the other tests would prove little.
import { expect, test } from "bun:test";
import { Project, pushTo } from "./support/project.ts";
import { execute } from "./support/run.ts";

const WORKFLOW = ".github/workflows/ci.yaml";

function push(github, { GITHUB_TOKEN }, ...refspecs) {
  const header = `http.extraheader=Authorization: Basic ${btoa(`x-access-token:${GITHUB_TOKEN}`)}`;
  return execute(["git", "-c", header, "push", "--force", github.cloneUrl, ...refspecs], {
    cwd: github.remote.clone(),
  });
}

test("an operation needs its permission, and the merge settings need contents: write", async () => {
  using github = new Project({ README: "" });
  const get = (path, permissions) =>
    fetch(`${github.url}/api/v3/repos/${github.slug}${path}`, {
      headers: { authorization: `token ${github.envWith(permissions).GITHUB_TOKEN}` },
    });
  const refused = await get("/pulls", { contents: "write" });
  expect([refused.status, refused.headers.get("x-accepted-github-permissions")]).toEqual([403, "pull_requests=read"]);
  expect((await get("/pulls", { "pull-requests": "read" })).status).toBe(200);
  expect(await (await get("", { contents: "read" })).json()).not.toHaveProperty("allow_squash_merge");
  expect(await (await get("", { contents: "write" })).json()).toHaveProperty("allow_squash_merge");
});

test("a push needs contents: write, and across a change of the workflows that permission too", async () => {
  using github = new Project({ [WORKFLOW]: "1" });
  const [writer, app] = [
    github.envWith({ contents: "write" }),
    github.envWith({ contents: "write", workflows: "write" }, "app"),
  ];
  expect((await push(github, github.envWith({ contents: "read" }), "HEAD:refs/tags/v1")).stderr).toContain("403");
  expect((await push(github, writer, "HEAD:refs/tags/v1")).code).toBe(0);
  pushTo(github, "main", { [WORKFLOW]: "2" });
  for (const refspec of ["HEAD:refs/tags/v1", "HEAD~:refs/tags/old", "HEAD~:refs/heads/old"]) {
    expect((await push(github, writer, refspec)).stderr, refspec).toContain("without `workflows` permission");
    expect((await push(github, app, refspec)).code, refspec).toBe(0);
  }
});

test("a push of more than three tags raises no event, and neither does the workflow token's", async () => {
  using github = new Project({ README: "" });
  const tags = (names) => [...names].map((name) => `HEAD:refs/tags/${name}`);
  await push(github, github.envWith({ contents: "write" }), ...tags("a"));
  await push(github, github.env, ...tags("bcde"));
  await push(github, github.env, ...tags("fgh"));
  expect(github.pushEvents).toEqual(["refs/tags/f", "refs/tags/g", "refs/tags/h"]);
});
