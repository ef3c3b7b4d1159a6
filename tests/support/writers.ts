// A situation for each command that writes to GitHub in several steps, in which it has something to write.
import { FILE, RELEASED, waiting } from "../changelog/support.ts";
import { COMPONENTS, MANIFEST, PACKAGES } from "../releases/support.ts";
import { pushTo } from "./project.ts";
import { Repo } from "./repo.ts";

export const SITE = { "site/index.html": "1" };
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
export const RELEASING = {
  "release-train publish --promote": {
    branch: "release-1.0",
    before: (github) => pushTo(github, "release-1.0", { fix: "" }),
  },
  "component-release publish": {
    files: COMPONENTS,
    async before(github, run) {
      await run("component-release publish");
      pushTo(github, "main", { [MANIFEST]: { "actions/api": "1.1.0", ".github/workflows/build": "3.0.0" } });
    },
    newer: { "actions/api/a": "" },
  },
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
    newer: { [FILE]: waiting("- Four") },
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
