import { given, kept, named, never, script } from "./table.ts";

const TESTS = "on: { workflow_dispatch: { inputs: { publish-required-statuses: { type: boolean } } } }";
const BOARD = given("project", "variable PROJECT");

const WIKI = [
  kept("generates the pages", "pull main manual", /composer dev-tools wiki/),
  kept(
    "pushes a preview, beside hand-written pages",
    "pull",
    script("wiki-branch preview"),
    given("keep-others", true),
  ),
  kept("updates the wiki, beside those too", "main manual", script("wiki-branch update"), given("keep-others", true)),
  never("looks for a pull request", "main manual", script("wiki-branch preview")),
  named("moves the pointer on the default branch", "pointer stays"),
  named("starts tests on the pointer's commit", "starts no tests"),
];

export default [
  [
    "tests",
    { with: { "publish-required-statuses": true } },
    [
      kept("tests with a least coverage", "pull main manual", script("ci"), /--min-coverage=80/),
      kept(
        "audits, and counts what is outdated",
        "pull main manual",
        script("ci"),
        given("checks", "dependencies,audit"),
      ),
      kept("records a status", "manual", script("commit-status"), given("context", "call / CI")),
      named("looks for unused packages", "outdated packages only"),
    ],
  ],
  ["tests", {}, [never("records a status", "pull main manual", script("commit-status"))]],
  [
    "reports",
    {},
    [
      kept("generates them", "pull main manual", /composer dev-tools reports/),
      kept("publishes them", "pull main manual", script("pages-preview deploy")),
      kept("checks the three addresses", "pull main manual", script("pages-preview verify"), /coverage\/\nmetrics\//),
      kept("comments", "pull", script("pages-preview comment")),
      kept("removes a preview", "merged", script("pages-preview remove")),
      kept("removes orphans", "schedule", script("pages-preview prune")),
      named("publishes from any branch", "only the default branch's"),
    ],
  ],
  ["wiki", {}, WIKI],
  ["wiki-preview", {}, WIKI],
  [
    "wiki-maintenance",
    {},
    [
      kept("publishes a merged preview", "target-merged", script("wiki-branch publish")),
      kept("removes a closed one", "target-closed", script("wiki-branch remove")),
      kept("removes orphans", "schedule manual", script("wiki-branch prune")),
    ],
  ],
  [
    "changelog",
    { files: { ".github/workflows/tests.yml": TESTS } },
    [
      kept("requires an entry", "pull", script("changelog check")),
      kept("adds Dependabot's entry", "dependabot", script("changelog dependabot")),
      kept(
        "opens the release, and starts its tests",
        "manual",
        script("changelog prepare"),
        given("test-workflow", "tests.yml"),
        /statuses=true/,
      ),
      kept("publishes the release", "release-merged", script("changelog publish")),
      kept("moves the board", "manual release-merged", script("project-board"), BOARD),
    ],
  ],
  ["changelog", {}, [named("starts a tests.yml that is not there", "No tests start")]],
  ["auto-resolve-conflicts", {}, [kept("resolves them", "main pull manual", script("resolve-conflicts"))]],
  [
    "review",
    {},
    [
      kept("asks for a review", "target manual", script("review-brief")),
      named("names an agent", "no particular agent"),
    ],
  ],
  [
    "auto-assign",
    {},
    [
      kept("assigns the author, and moves the board", "issue target review", script("project-board"), BOARD),
      named("reaches the board with the workflow's token", "PROJECT_TOKEN"),
    ],
  ],
  ["label-sync", {}, [kept("copies the issue's labels", "target", script("labels linked"))]],
];
