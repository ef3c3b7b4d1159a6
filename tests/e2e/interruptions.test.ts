// Each command that writes to GitHub is killed after each of its writes. A re-run has to end where an undisturbed run does.
import { expect, test } from "bun:test";
import { FILE, RELEASED, waiting } from "../changelog/support.ts";
import { COMPONENTS, PACKAGES } from "../releases/support.ts";
import { Project, pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";

const SITE = { "site/index.html": "1" };
const deploy = (pr) => `pages-preview deploy --source=site${pr ? ` --pr=${pr}` : ""}`;
const WIKI_PREVIEW = "wiki-branch preview --pr=1 --source=site";

function openPull(github, files = { change: "" }, fields = {}) {
  pushTo(github, `change-${github.pulls.length + 1}`, files);
  return github.openPull(fields);
}

async function withClosedPreviews(github, run) {
  for (const { number } of [openPull(github), openPull(github)]) {
    await run(deploy(number));
    await run(`pages-preview comment --pr=${number}`);
  }
  for (const pull of github.pulls) pull.state = "closed";
}

function withWiki(github) {
  github.wiki = github.addRepository("acme/widgets.wiki");
  Repo.create({ "Home.md": "" }).publish(github.wiki);
  pushTo(github, "main", {}, (clone) => clone.point(".github/wiki", github.wiki.sha()));
  openPull(github);
}

async function withMergedWikiPreview(github, run) {
  withWiki(github);
  await run(WIKI_PREVIEW);
  github.merge(github.pulls[0]);
}

/** By command: the repository's files, what has happened before, and what a newer commit changes. */
const CASES = {
  "release-train publish --promote": {
    branch: "release-1.0",
    before: (github) => pushTo(github, "release-1.0", { fix: "" }),
  },
  "component-release publish": { files: COMPONENTS, newer: { "actions/api/a": "" } },
  "component-release prepare": {
    files: COMPONENTS,
    async before(github, run) {
      await run("component-release publish");
      pushTo(github, "main", { "actions/api/a": "" });
    },
    newer: { ".github/workflows/build.yml": "" },
  },
  "changeset release": {
    files: { ...PACKAGES, "packages/lib/package.json": { name: "lib", version: "1.0.0", private: true } },
  },
  "changelog prepare --date=2026-01-02": {
    files: { [FILE]: waiting("- A fix") },
    newer: { [FILE]: waiting("### Added\n\n- A feature") },
  },
  "changelog publish --pr=1 --floating-tags": {
    files: { [FILE]: waiting("- A fix") },
    async before(github, run) {
      await run("changelog prepare --date=2026-01-02");
      github.merge(github.pulls[0]);
      github.releases.push({ id: 1, tag_name: "v1.0.1", draft: true, body: "Drafted", html_url: github.url });
    },
  },
  "changelog dependabot --pr=1": {
    files: { [FILE]: RELEASED },
    before: (github) => openPull(github, undefined, { author: "dependabot[bot]" }),
  },
  "resolve-conflicts": {
    files: { [FILE]: RELEASED },
    before(github) {
      for (const entry of ["- One", "- Two"]) openPull(github, { [FILE]: waiting(entry) });
      pushTo(github, "main", { [FILE]: waiting("- Three") });
    },
  },
  [deploy()]: { files: SITE, newer: { "site/index.html": "2" } },
  [deploy(1)]: { files: SITE, before: (github) => openPull(github) },
  "pages-preview remove --pr=1": { files: SITE, before: withClosedPreviews },
  "pages-preview prune": { files: SITE, before: withClosedPreviews },
  [WIKI_PREVIEW]: { files: SITE, before: withWiki },
  "wiki-branch publish --pr=1": { files: SITE, before: withMergedWikiPreview },
  "wiki-branch prune": {
    files: SITE,
    async before(github, run) {
      await withMergedWikiPreview(github, run);
      await run("wiki-branch publish --pr=1");
    },
  },
  "labels sync --prune": {
    files: { ".github/labels.yaml": "- { name: bug, aliases: [defect] }\n- name: docs" },
    before: (github) => github.labels.push(...["defect", "old"].map((name) => ({ name, color: "ffffff" }))),
    newer: { ".github/labels.yaml": "- { name: bug, aliases: [defect] }\n- name: docs\n- name: new" },
  },
  "comment --pr=1 --key=a --body=Hello": { before: (github) => openPull(github) },
};

/** What a person would see, in a form that does not depend on commit ids, dates or ports. */
function visible(github) {
  const contents = (remote) =>
    (remote?.git("for-each-ref", "--format=%(refname)", "refs/heads", "refs/tags").split("\n") ?? []).map(
      (ref) =>
        `${ref}: ${remote.files(ref).map((path) => (path === ".github/wiki" ? path : `${path}=${remote.show(ref, path)}`))}`,
    );
  const state = {
    refs: [contents(github.remote), contents(github.wiki)],
    releases: github.releases.map(({ tag_name, draft, body }) => [tag_name, draft, body]).sort(),
    pulls: github.pulls.filter(({ state }) => state === "open").map(({ branch, title, body }) => [branch, title, body]),
    comments: github.comments.map(({ body }) => body).filter((body) => !body.includes("Superseded")),
    labels: github.labels.map(({ name }) => name).sort(),
    isBuilt: github.pagesBuilds.at(-1)?.commit === github.branchTips()["gh-pages"],
  };
  return JSON.parse(
    JSON.stringify(state)
      .replaceAll(github.url, "")
      .replace(/\b[\da-f]{7,40}\b/g, "id"),
  );
}

/** Gives how many writes the first run made, and what is there in the end. */
async function play(
  command,
  { files = { README: "" }, branch = "main", before, newer = { later: "" } },
  killAfter,
  hasNewer,
) {
  using github = new Project(files);
  async function run(line, { commit = github.remote.sha(branch), signal, attempt = "1" } = {}) {
    const clone = github.remote.clone();
    clone.git("checkout", "-q", commit);
    clone.git("remote", "set-url", "origin", github.cloneUrl);
    const env = { ...github.env, GITHUB_SHA: commit, GITHUB_RUN_ATTEMPT: attempt };
    const { code, stderr } = await slipway(clone, line.split(" "), {
      event: { name: "push", ref: `refs/heads/${branch}` },
      env,
      signal,
    });
    if (!signal?.aborted) expect(code, `${line}: ${stderr}`).toBe(0);
  }
  await before?.(github, run);
  const [commit, killer] = [github.remote.sha(branch), new AbortController()];
  let writes = 0;
  github.afterWrite = () => ++writes === killAfter && killer.abort();
  await run(command, { commit, signal: killer.signal });
  github.afterWrite = undefined;
  if (hasNewer) {
    pushTo(github, branch, newer);
    await run(command);
  }
  if (killAfter) await run(command, { commit, attempt: "2" });
  return { writes, state: visible(github) };
}

test.each(Object.keys(CASES).flatMap((command) => [false, true].map((hasNewer) => [command, hasNewer])))(
  "%s, with a newer commit in between: %p",
  async (command, hasNewer) => {
    const { writes, state } = await play(command, CASES[command], 0, hasNewer);
    expect(writes).toBeGreaterThan(0);
    for (let killAfter = 1; killAfter <= writes; killAfter++)
      expect((await play(command, CASES[command], killAfter, hasNewer)).state, `write ${killAfter}`).toEqual(state);
  },
);
