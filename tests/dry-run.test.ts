import { expect, test } from "bun:test";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { loadScript, scriptNames } from "../scripts/lib/core/script/registry.ts";
import { STATUSES } from "../scripts/lib/pulls/board/work.ts";
import { FILE, RELEASED, waiting } from "./changelog/support.ts";
import { Hub, webhook } from "./pulls/support.ts";
import { PACKAGES } from "./releases/support.ts";
import { bump, entry } from "./support/dependabot.ts";
import { GitLab } from "./support/gitlab.ts";
import { Jfrog } from "./support/jfrog.ts";
import { slipway } from "./support/run.ts";
import { slack } from "./support/slack.ts";
import { spies } from "./support/spies.ts";
import { RELEASING, SITE } from "./support/writers.ts";

/** They write nothing themselves, though some run the project's own commands. */
const READ_ONLY = [
  ...["artifacts resolve", "artifacts build", "build-version", "changelog check", "changelog next", "changelog show"],
  ...["check-dockerfile", "ci", "codegen-drift", "component-release plan", "detect-changes", "docker-build prepare"],
  ...[
    "images keys",
    "images collect",
    "images explain",
    "images requirements",
    "images toolchains",
    "images scan",
    "images savings",
  ],
  ...[
    "integration-test",
    "overtaken",
    "pages-preview check-links",
    "pages-preview check-source",
    "pages-preview address",
  ],
  ...["parse-tag", "plan", "pr-context", "pr-title", "release-train version", "release-train notes", "review-env wait"],
  ...["review-env select-test", "sync doctor", "toolchain"],
];

const DIGEST = `sha256:${"0".repeat(64)}`;
const IMAGE = "--registry=example.com --image-name=a";
const PIN = "--source=acme/ci --ref=v2";
const opened = (files, fields) => (hub) => ({ event: hub.event(hub.propose(files, fields)) });
const deployed = async (hub, run) => run(`pages-preview deploy --source=site --pr=${hub.propose({ a: "" }).number}`);

function failedRun(hub) {
  const at = "2026-01-01T00:00:05Z";
  const log = `${at} fatal: unable to access 'https://a/': The requested URL returned error: 503\n${at} ##[error]Process completed with exit code 1.\n`;
  const steps = [{ name: "a", conclusion: "failure", started_at: at, completed_at: at }];
  hub.runs.push({
    id: 9,
    run_attempt: 1,
    conclusion: "failure",
    jobs: [{ id: 1, name: "a", conclusion: "failure", steps, log }],
  });
  return { event: webhook("workflow_run", "completed", { workflow_run: { id: 9 } }) };
}

function releasingRun(hub) {
  hub.remote.git("tag", "v1.0.0", "main");
  hub.runs.push({
    id: 9,
    path: "release.yaml",
    event: "push",
    conclusion: "success",
    head_sha: hub.remote.sha("main"),
  });
  return { event: webhook("workflow_run", "completed", { workflow_run: { id: 9 } }) };
}

/** For each verb that writes, a command line and a situation in which it does. `before` may give the event. */
const CASES = {
  ...RELEASING,
  "artifacts collect --source=legs --target=all": { files: { "legs/one/a": "" } },
  "artifacts sign --source=site --target=signed": { files: SITE, env: { GPG_PRIVATE_KEY: "key" } },
  "artifacts deploy --source=site --version=1.0 --jf-build-name=a": { files: SITE, service: () => new Jfrog() },
  "artifacts bundle --jf-bundle-name=a --version=1.0 --jf-build-names=a:1": { service: () => new Jfrog() },
  "changelog add --type=added --text=New": {},
  "changelog promote": { files: { [FILE]: waiting("- A") } },
  "changelog merge --base=base --ours=ours --theirs=theirs": {
    files: { base: RELEASED, ours: RELEASED, theirs: waiting("- A") },
  },
  "changeset check": {
    files: PACKAGES,
    before: (hub) => ({ event: hub.pullEvent(hub.propose({ "packages/lib/a": "" })), code: 1 }),
  },
  "commit-status --context=CI --result=success": {},
  dependabot: { before: (hub) => ({ event: hub.event(bump(hub, [entry("a", "patch")])) }) },
  [`docker-build build ${IMAGE}`]: {},
  [`docker-build merge ${IMAGE} --digests=${DIGEST}`]: {},
  [`docker-build tag ${IMAGE} --digest=${DIGEST} --tag=main`]: {},
  "docker-test --tag=a@1.0.0": { files: { "package.json": { name: "a", version: "1.0.0" }, Dockerfile: "" } },
  "ecs-task-definition --template=task.json --image=a": {
    files: { "task.json": { family: "a", containerDefinitions: [{ name: "a", image: "$\u007bIMAGE}" }] } },
  },
  "gitlab-deploy": { service: () => new GitLab() },
  "image-cleanup": {
    before(hub) {
      hub.packages.widgets = [{ id: 1, digest: DIGEST, tags: [], date: "2020-01-01T00:00:00Z", manifest: {} }];
      return { env: { SLIPWAY_REGISTRY: hub.url } };
    },
  },
  "labels paths": { before: opened({ ".github/a": "" }) },
  "labels linked": { before: opened({ a: "" }, { closes: [{ number: 7, labels: ["bug"] }] }) },
  "pages-preview verify --pr=1": { files: SITE, before: deployed },
  "pages-preview comment --pr=1": { files: SITE, before: deployed },
  "project-board --project=https://github.com/orgs/acme/projects/3": {
    before: (hub) =>
      opened({ a: "" })(Object.assign(hub, { board: { number: 3, options: Object.values(STATUSES), items: {} } })),
  },
  "publish-package --version=1.0.0 --registry-url=http://127.0.0.1:9": {
    files: { "package.json": { name: "a", version: "1.0.0" } },
  },
  "registry-login --registry=example.com --username=a --password=b": {},
  "release-train stamp --version=1.0.0": { files: { "package.json": { version: "0.0.0" } } },
  "relay-release --workflow=images.yaml": { files: { ".github/workflows/images.yaml": "" }, before: releasingRun },
  "retry-transient": { before: failedRun },
  "review-brief": { before: opened({ a: "" }) },
  "review-env accept --environment-url=https://example.com --allowed-repositories=other/one": {
    before(hub) {
      hub.permissions.writer = "write";
      const comment = { body: "/deploy-review", user: { login: "writer" } };
      const issue = { number: hub.propose({ a: "" }).number, pull_request: {} };
      return { event: webhook("issue_comment", "created", { comment, issue }), code: 1 };
    },
  },
  "review-env status --pr=1 --sha=abcdef1 --environment-url=https://example.com": { before: opened({ a: "" }) },
  "slack-notify": {
    service: slack,
    before: (hub) => ({ event: hub.event(hub.merge(hub.propose({ a: "" })), "closed") }),
  },
  [`sync init ${PIN}`]: { files: { Dockerfile: "FROM a" } },
  [`sync add ci ${PIN}`]: {},
  [`sync update ${PIN}`]: {
    files: { ".github/workflows/a.yaml": "jobs: { a: { uses: acme/ci/.github/workflows/ci.yaml@v1 } }" },
  },
  [`sync migrate ${PIN}`]: {
    files: { ".github/workflows/a.yaml": "jobs: { a: { uses: epam/ai-dial-ci/.github/workflows/node_pr.yml@v1 } }" },
  },
  "terraform-plan": { files: { "main.tf": "" }, edits: { "main.tf": "# new" } },
  "wiki-branch update --source=site": RELEASING["wiki-branch preview --pr=1 --source=site"],
  "component-release release": RELEASING["component-release publish"],
  "wiki-branch remove --pr=1": RELEASING["wiki-branch prune"],
};

const commands = (await Promise.all(scriptNames().map(loadScript))).flatMap((script) => Object.values(script.commands));
/** These write to a registry, or read one, so the end-to-end tests try them on a real one. */
const ON_A_REGISTRY = [
  ...["build", "start", "prepare", "platform", "index", "finish"].map((verb) => `images ${verb}`),
  "artifacts record-image",
];
const takesDryRun = ({ inputs }) => "dry-run" in inputs || "dry_run" in inputs;

test("every verb either takes --dry-run and has a case here, or is known to write nothing", () => {
  const hasCase = ({ words }) =>
    [...Object.keys(CASES), ...ON_A_REGISTRY].some((line) => `${line} `.startsWith(`${words} `));
  const unaccounted = commands.filter((command) =>
    takesDryRun(command) ? !hasCase(command) : !READ_ONLY.includes(command.words),
  );
  expect(unaccounted.map(({ words }) => words)).toEqual([]);
});

const ONLY_ASKS = /--dry-run|--print|imagetools inspect|^npm (view|dist-tag ls|config)/;

/** All that a command could change: GitHub, another service, the checkout, and what it has programs do. */
function world(hub, service, { folder }, programs) {
  const isState = (key) => !/^(calls|server|remote|wiki|env|requests|tokens|mostAtOnce|atOnce)$/.test(key);
  const stateOf = (holder = {}) => JSON.stringify(Object.entries(holder).filter(([key]) => isState(key)));
  const files = readdirSync(folder, { recursive: true }).filter((path) => !/^\.git(\/|$)/.test(path));
  return {
    github: stateOf(hub),
    refs: [hub.remote, hub.wiki].map((remote) => remote?.git("for-each-ref")),
    service: stateOf(service),
    files: files.map((path) => `${path} ${statSync(join(folder, path)).mtimeMs}`),
    programs: programs.calls().filter((call) => !ONLY_ASKS.test(call)),
  };
}

test.each(Object.keys(CASES))("%s --dry-run changes nothing, where without it something changes", async (line) => {
  const { files = { README: "" }, branch = "main", edits = {}, before, service: start, env: own } = CASES[line];
  using hub = new Hub(files);
  using service = start?.();
  const programs = spies({ docker: "", gpg: "", gpgconf: "", npm: "", terraform: "" });
  const push = { name: "push", ref: `refs/heads/${branch}` };
  function run(words, { event = push, env } = {}, cwd = checkout(event)) {
    const variables = { ...hub.env, ...service?.env, PATH: programs.PATH, GITHUB_SHA: cwd.sha(), ...own, ...env };
    return slipway(cwd, words.split(" "), { event, env: variables });
  }
  function checkout({ ref = push.ref }) {
    const clone = hub.remote.checkout(ref);
    clone.git("remote", "set-url", "origin", hub.cloneUrl);
    return clone;
  }
  const given = await before?.(hub, (words) => run(words).then(() => {}));
  const situation = given?.event || given?.env ? given : {};
  const cwd = checkout(situation.event ?? push).write(edits);
  const untouched = world(hub, service, cwd, programs);

  const { code, stderr } = await run(`${line} --dry-run`, situation, cwd);
  expect([code, world(hub, service, cwd, programs)], stderr).toEqual([situation.code ?? 0, untouched]);
  const real = await run(line, situation, cwd);
  expect(world(hub, service, cwd, programs), real.stderr).not.toEqual(untouched);
});
