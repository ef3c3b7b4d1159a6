// Under Release Please's rules: from the pull request to the tag.
import { expect, test } from "bun:test";
import { BRANCH, MANIFEST, RELEASED, Released } from "./please-support.ts";

const tagsOf = ({ remote }) => remote.git("tag").split("\n").filter(Boolean);

test("Release Please's open pull request is taken over, and its merge is published once, with its outputs", async () => {
  using github = new Released({});
  const commit = github.push("feat: a");
  const theirs = github.remote.checkout("main");
  theirs.commit({ "CHANGELOG.md": "theirs" }, "chore(main): release 1.3.0");
  theirs.git("push", "-q", "origin", `HEAD:refs/heads/${BRANCH}`);
  const pull = github.openPull({ branch: BRANCH, title: "chore(main): release 1.3.0" });

  const first = await github.run("release");
  expect(first.outputs).toMatchObject({ releases_created: "false", release_created: "", prs_created: "true" });
  expect([github.pulls.length, JSON.parse(first.outputs.pr).headBranchName]).toEqual([1, BRANCH]);
  const section =
    /## \[1\.3\.0\]\(\S+\/compare\/v1\.2\.3\.\.\.v1\.3\.0\) \([\d-]+\)\n\n\n### Features\n\n\* a \(.*\)\n\n/;
  const changelog = github.remote.show(BRANCH, "CHANGELOG.md");
  expect([changelog.replace(section, ""), changelog]).toEqual([RELEASED, expect.stringContaining(commit)]);

  const { mergeCommit } = github.merge(pull);
  github.push("chore: later");
  github.fail("repos/create-release", { times: 4 });
  expect((await github.run("release")).code).toBe(1);
  const { outputs } = await github.run("release");
  expect(outputs).toMatchObject({
    releases_created: "true",
    release_created: "true",
    paths_released: '["."]',
    tag_name: "v1.3.0",
    minor: "3",
    sha: mergeCommit,
    upload_url: expect.stringContaining("assets"),
    prs_created: "false",
  });
  expect([tagsOf(github), JSON.parse(outputs.paths)["."].version]).toEqual([["v1.2.3", "v1.3.0"], "1.3.0"]);
  expect(github.releases).toMatchObject([{ name: "v1.3.0", body: expect.stringContaining("### Features") }]);
  expect((await github.run("release")).outputs.releases_created).toBe("false");
});

test("a version that was only typed into the manifest gets no tag", async () => {
  using github = new Released({}, {}, { tags: [] });
  github.pushFiles({ [MANIFEST]: { ".": "2.0.0" } });
  github.push("fix: a");
  await github.run("release");
  expect([tagsOf(github), github.pulls[0].title]).toEqual([[], "chore(main): release 2.0.1"]);
});

test("a first version that the manifest has already is released when it is asked for", async () => {
  using github = new Released({}, { "CHANGELOG.md": "" }, { tags: [] });
  github.push("chore: start\n\nRelease-As: 1.2.3");
  await github.run("release", "--rules=release-please");
  const { mergeCommit } = github.merge(github.pulls[0]);
  const { outputs } = await github.run("release");
  expect(outputs).toMatchObject({ tag_name: "v1.2.3", sha: mergeCommit, prs_created: "false" });
});

test("separate pull requests, drafts, and a package that others publish", async () => {
  const packages = {
    a: { component: "a", draft: true, "draft-pull-request": true },
    b: { component: "b", "skip-github-release": true },
  };
  using github = new Released({ packages, "separate-pull-requests": true }, {}, { tags: ["a-v1.2.3", "b-v1.2.3"] });
  github.push("fix: a", "a/a");
  github.push("feat: b", "b/b");
  await github.run("release");
  expect(github.pulls).toMatchObject([
    { title: "chore(main): release a 1.2.4", branch: `${BRANCH}--components--a`, draft: true },
    { title: "chore(main): release b 1.3.0", branch: `${BRANCH}--components--b` },
  ]);
  github.merge(github.pulls[0]);
  await github.run("release", "--floating-tags");
  github.merge(github.pulls[1]);
  await github.run("release");
  expect(tagsOf(github)).toEqual(["a-v1", "a-v1.2", "a-v1.2.3", "a-v1.2.4", "b-v1.2.3"]);
  expect([github.releases, github.pulls.length]).toMatchObject([[{ name: "a: v1.2.4", draft: true }], 2]);
});

test("Java goes on as a snapshot, which releases nothing and leaves the released marks alone", async () => {
  const pom = (version) => `<project><version>${version}</version></project>`;
  const config = { "release-type": "maven", "extra-files": ["README.md"] };
  using github = new Released(config, {
    "pom.xml": pom("1.2.3"),
    "README.md": "1.2.3 x-release-please-released-version",
  });
  expect(await github.proposed()).toEqual({ "pom.xml": pom("1.2.4-SNAPSHOT") });
  github.merge(github.pulls[0]);
  await github.run("release");
  expect([tagsOf(github), github.pulls.length]).toEqual([["v1.2.3"], 1]);
  github.push("feat: a");
  expect(await github.proposed()).toMatchObject({
    "pom.xml": pom("1.3.0"),
    "README.md": "1.3.0 x-release-please-released-version",
  });
});

test("with release-type, the tags and the changelog stand in for the manifest", async () => {
  using github = new Released({}, { "package.json": { name: "a", version: "1.2.3" } });
  const flags = ["--release-type=node", '--settings={"changelog-type": "github"}'];
  github.push("chore: a");
  const files = await github.proposed(...flags);
  expect([Object.keys(files), files["CHANGELOG.md"]]).toEqual([
    [MANIFEST, "CHANGELOG.md", "package.json"],
    expect.stringContaining("Since v1.2.3"),
  ]);
  const { mergeCommit } = github.merge(github.pulls[0]);
  expect((await github.run("release", ...flags)).outputs).toMatchObject({
    tag_name: "v1.2.4",
    sha: mergeCommit,
    prs_created: "false",
  });
  expect(github.releases[0].body).toContain("Since v1.2.3");
});
