import { expect, test } from "bun:test";
import { GitHub } from "../support/github/server.ts";
import { TOKEN } from "../support/github/tokens.ts";
import { folderWith } from "../support/scratch.ts";
import { ALL, CATALOG, CONFIG, monorepo, plan, planned, pullRequest } from "./support.ts";

/** Adds commits that each rewrite one file, in one process. */
function grow(repo, branch, length, path) {
  const commits = Array.from({ length }, (_, at) => {
    const from = at ? "" : `from ${repo.sha(branch)}\n`;
    const header = `commit refs/heads/${branch}\ncommitter T <t@example.com> ${Math.floor(Date.now() / 1000)} +0000`;
    return `${header}\ndata 0\n${from}M 644 inline ${path}\ndata <<END\n${branch} ${at}\nEND\n`;
  });
  repo.run(["fast-import", "--quiet"], { input: commits.join("\n") });
  repo.git("reset", "-q", "--hard");
}

/** 200 old commits, then main changes web 30 times while the branch changes api 30 times. */
function diverged(remote) {
  const repo = monorepo().switch("main");
  grow(repo, "main", 200, "README.md");
  repo.git("branch", "-f", "feature");
  grow(repo, "main", 30, "web/app.ts");
  grow(repo, "feature", 30, "api/main.go");
  return { repo, remote: repo.publish(remote), base: repo.sha("main"), head: repo.sha("feature") };
}

const objects = (repo, type) =>
  repo
    .git("cat-file", "--batch-all-objects", "--batch-check=%(objecttype)")
    .split("\n")
    .filter((line) => line === type).length;

test("a depth-1 checkout fetches only as far as the merge base needs, and no blobs", async () => {
  const { remote, base, head } = diverged();
  const clone = remote.checkout("feature");
  const blobs = objects(clone, "blob");
  const { names, stderr } = await plan(clone, [], pullRequest(base, head));
  expect(names).toEqual(["api"]);
  expect(stderr).not.toContain("::warning");
  expect(objects(clone, "blob")).toBe(blobs);
  expect(objects(clone, "commit")).toBeLessThan(200);
});

test("GitHub's test merge needs one more commit, and follows a file that main has moved", async () => {
  const repo = monorepo(CATALOG, { "api/retry.go": "a\nb\nc\nd\n" });
  const stale = repo.sha();
  const head = repo.commit({ "api/retry.go": "a\nb\nc\nd\ne\n" });
  repo.switch("main").git("mv", "api/retry.go", "worker/");
  repo.commit({ "web/app.ts": "2" });
  repo.branch("merge").git("merge", "--no-ff", "feature");
  const clone = repo.publish().checkout("merge");
  const { matrix } = await plan(clone, [], pullRequest(stale, head));
  expect(matrix).toMatchObject([{ image_name: "worker", tag: "7/merge" }]);
  expect(objects(clone, "commit")).toBe(2);
});

test("a nearer merge base that the cut-off hides is found", async () => {
  const repo = monorepo();
  const old = repo.sha();
  repo.switch("main").commit({ "web/app.ts": "2" });
  repo.git("branch", "long");
  grow(repo, "long", 40, "README.md");
  // The branch reverts web: seen from the older ancestor, web looks untouched.
  repo.switch("feature").git("merge", "-q", "--no-ff", "long");
  repo.git("checkout", old, "--", "web");
  const head = repo.commit();
  const base = repo.switch("main").commit({ "worker/main.go": "2" });
  expect(await planned(repo.publish().checkout("feature"), [], pullRequest(base, head))).toEqual(["web"]);
});

test("pull_request_target plans the pull request from a checkout of its base", async () => {
  const { remote, base, head } = diverged();
  expect(await planned(remote.checkout("main"), [], pullRequest(base, head, "pull_request_target"))).toEqual(["api"]);
});

test("a merge queue plans its group's changes, and not files that a step left behind", async () => {
  const { remote, base, head } = diverged();
  const event = { name: "merge_group", payload: { merge_group: { base_sha: base, head_sha: head } } };
  expect(await planned(remote.checkout("feature").write({ "worker/out": "" }), [], { event })).toEqual(["api"]);
});

test.each(["push", "workflow_dispatch", "schedule"])("%s builds everything unless a base is given", async (name) => {
  const repo = monorepo();
  repo.commit({ "api/main.go": "2" });
  const event = { name, ref: "refs/heads/team/feature" };
  const { matrix } = await plan(repo, [], { event });
  expect(matrix.map(({ image_name, tag }) => [image_name, tag])).toEqual(ALL.map((image) => [image, "team/feature"]));
  expect(await planned(repo, ["--base", "main"], { event })).toEqual(["api"]);
});

test.each(["main", "origin/main", "refs/heads/main", "HEAD~20"])("the base %s is fetched", async (base) => {
  expect(await planned(diverged().remote.checkout("feature"), ["--base", base])).toEqual(["api"]);
});

test("a clone of one branch asks the remote for the default branch", async () => {
  const { remote } = diverged();
  remote.git("branch", "-m", "main", "develop");
  expect(await planned(remote.clone("--depth=1", "--branch=feature"))).toEqual(["api"]);
});

test("a whole clone stays whole when the base has to be fetched", async () => {
  const clone = diverged().remote.clone("--single-branch", "--branch=feature");
  expect(await planned(clone, ["--base", "main"])).toEqual(["api"]);
  expect(clone.git("rev-parse", "--is-shallow-repository")).toBe("false");
  expect(clone.read(".git/config")).not.toContain("promisor");
});

test.each([
  ["all zeros", "0".repeat(40), "the base is all zeros"],
  ["gone from the remote", "1".repeat(40), "could not be fetched"],
  ["a misspelt branch", "mian", "mian could not be fetched"],
  ["a refspec", "main:refs/heads/x", "is not a branch, tag or commit"],
])("a base that is %s plans everything and says why", async (_, base, why) => {
  const { names, stdout, stderr } = await plan(monorepo().publish().checkout("feature"), ["--base", base]);
  expect(names).toEqual(ALL);
  expect(stderr).toContain("warning: Cannot tell what changed");
  expect(stdout).toContain(why);
});

test("a force push plans everything, since what the dropped commits built is stale", async () => {
  const repo = monorepo();
  const before = repo.commit({ "web/app.ts": "2" });
  repo.git("reset", "-q", "--hard", "main");
  repo.commit({ "api/main.go": "2" });
  const { names, stderr } = await plan(repo, ["--base", before], { event: { name: "push", payload: { before } } });
  expect(names).toEqual(ALL);
  expect(stderr).toContain("was force-pushed away");
});

test("unrelated histories plan everything", async () => {
  const repo = monorepo();
  repo.git("checkout", "-q", "--orphan", "other");
  repo.commit({}, "Another start");
  expect(await planned(repo.publish().checkout("other"), ["--base", "main"])).toEqual(ALL);
});

test("a folder that is no repository plans everything", async () => {
  const { names, stderr } = await plan(folderWith({ [CONFIG]: CATALOG }));
  expect(names).toEqual(ALL);
  expect(stderr).toContain("not a git repository");
});

test("the token fetches from a private repository, old config included, and is left nowhere", async () => {
  using github = new GitHub();
  const { repo, remote, base } = diverged(github.remote);
  const images = { ...CATALOG.images, worker: { ...CATALOG.images.worker, sbom: true } };
  const head = repo.switch("feature").commit({ [CONFIG]: { ...CATALOG, images } });
  repo.git("push", "-q", "origin", "feature");
  const clone = remote.checkout("feature", github.cloneUrl);
  const anonymous = { ...pullRequest(base, head), env: { GITHUB_SERVER_URL: github.url } };
  expect(await planned(clone, [], anonymous)).toEqual(ALL);

  clone.git("config", `http.${github.url}/.extraheader`, "AUTHORIZATION: basic left-by-checkout");
  const { names, stderr } = await plan(clone, [], { ...anonymous, env: { ...github.env, SLIPWAY_DEBUG: "1" } });
  expect(names).toEqual(["api", "worker"]);
  for (const form of [TOKEN, btoa(`x-access-token:${TOKEN}`)])
    expect(stderr + clone.read(".git/config")).not.toContain(form);
});
