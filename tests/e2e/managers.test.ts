import { describe, expect, test } from "bun:test";
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { changeset } from "../releases/support.ts";
import { Project, pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { mustExecute, slipway, succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";
import { startVerdaccio } from "./support/registries.ts";
import { NODE_TOOLS } from "./support/tools.ts";

const installed = (path) => `${NODE_TOOLS}/node_modules/${path}`;
const PNPM = {
  "pnpm-workspace.yaml":
    "packages: [packages/*]\nlinkWorkspacePackages: true\nupdateNotifier: false\nfetchRetries: 0\n",
};

/** Each manager's program, its publish command, and what marks a project as its own. */
const MANAGERS = {
  npm: { name: "npm", program: Bun.which("npm"), publish: "npm publish", files: { ".npmrc": "audit=false\n" } },
  "pnpm 10": { name: "pnpm", program: installed("pnpm/bin/pnpm.cjs"), publish: "pnpm publish", files: PNPM },
  "pnpm 11": { name: "pnpm", program: installed("pnpm-11/bin/pnpm.mjs"), publish: "pnpm publish", files: PNPM },
  "pnpm 12": { name: "pnpm", program: installed("pnpm-12/pnpm"), publish: "pnpm publish", files: PNPM },
  "Yarn 1": { name: "yarn", program: installed("yarn-1/bin/yarn.js"), publish: "yarn publish", files: {} },
  "Yarn 4": {
    name: "yarn",
    program: installed("yarn-4/bin/yarn.js"),
    publish: "yarn npm publish",
    files: { ".yarnrc.yml": "nodeLinker: node-modules\nenableTelemetry: false\n" },
  },
  Bun: { name: "bun", program: process.execPath, publish: "bun publish", files: {} },
};

const workspace = (range) => ({
  "package.json": { name: "root", private: true, workspaces: ["packages/*"] },
  "packages/lib/package.json": { name: "@acme/lib", version: "0.0.0" },
  "packages/app/package.json": { name: "app", version: "0.0.0", dependencies: { "@acme/lib": "^0.0.0" } },
  "packages/cli/package.json": { name: "cli", version: "0.0.0", dependencies: { app: range } },
});

/** A committed project with its lockfile, and functions that work on it with that manager on the PATH. */
async function project({ name, program, files }, own, registry) {
  const bin = scratch();
  chmodSync(program, 0o755);
  symlinkSync(program, join(bin, name));
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: scratch(), SLIPWAY_NPM_TOKEN: registry.token };
  const repo = Repo.create({ ...files, ".gitignore": "node_modules\n.yarn\n", ...own });
  await mustExecute([name, "install"], { cwd: repo, env });
  // Bun and Yarn 1 leave no lockfile for a project without dependencies.
  if (name === "bun" && !own["package.json"].workspaces)
    repo.write({ "package.json": { ...own["package.json"], packageManager: "bun" } });
  repo.commit();
  async function publish(version, flags = [`--registry-url=${registry.url}`], more = {}) {
    await succeed(repo, ["release-train", "stamp", `--version=${version}`]);
    const run = await slipway(repo, ["publish-package", `--version=${version}`, ...flags], {
      env: { ...env, ...more },
    });
    repo.git("checkout", ".");
    return run;
  }
  return { repo, env, publish };
}

const passes = ({ code, stderr }) => expect(code, stderr).toBe(0);

describe.each(Object.keys(MANAGERS))("%s", (label) => {
  const manager = MANAGERS[label];

  test("a stamped workspace installs frozen, and is published with real ranges and its commit", async () => {
    await using registry = await startVerdaccio();
    const { repo, publish } = await project(
      manager,
      workspace(/npm$|Yarn 1/.test(label) ? "^0.0.0" : "workspace:^"),
      registry,
    );
    passes(await publish("1.2.0-rc.1"));
    expect([await registry.manifest("app", "1.2.0-rc.1"), await registry.manifest("cli", "1.2.0-rc.1")]).toMatchObject([
      { dependencies: { "@acme/lib": "^1.2.0-rc.1" }, gitHead: repo.sha() },
      { dependencies: { app: "^1.2.0-rc.1" } },
    ]);
    expect((await registry.distTags("@acme/lib")).next).toBe("1.2.0-rc.1");
  });

  test("a project's own publish script gives a development build no latest, in whichever registry is named", async () => {
    await using registry = await startVerdaccio();
    const manifest = { name: "@acme/one", version: "0.0.0", scripts: { publish: `${manager.publish} && echo done` } };
    const elsewhere = { ...manifest, publishConfig: { registry: "http://127.0.0.1:1/" } };
    const { repo, publish } = await project(manager, { "package.json": elsewhere }, registry);
    passes(await publish("1.0.0", ["--latest", `--registry-url=${registry.url}`]));
    const change = (publishConfig) =>
      repo.commit({ "package.json": { ...JSON.parse(repo.read("package.json")), publishConfig } });

    change({ registry: registry.url });
    const { stderr, code } = await publish("1.2.0-dev.3", []);
    expect([code, stderr]).toEqual([0, expect.not.stringContaining("took the dist-tag")]);

    change(undefined);
    const userConfig = join(folderWith({ npmrc: `@acme:registry=${registry.url}\n` }), "npmrc");
    const own =
      label === "Yarn 4" ? { YARN_NPM_PUBLISH_REGISTRY: registry.url } : { NPM_CONFIG_USERCONFIG: userConfig };
    passes(await publish("1.2.0-rc.0", [], own));
    expect(await registry.distTags("@acme/one")).toEqual({
      latest: "1.0.0",
      development: "1.2.0-dev.3",
      next: "1.2.0-rc.0",
    });
  });
});

test("latest never goes back, a script that ignores the tag is put right, and a version names one commit", async () => {
  await using registry = await startVerdaccio();
  const manifest = { name: "one", version: "0.0.0" };
  const { repo, publish } = await project(MANAGERS.npm, { "package.json": manifest }, registry);
  const asLatest = (version) => publish(version, ["--latest", `--registry-url=${registry.url}`]);
  passes(await asLatest("1.1.0"));
  passes(await asLatest("1.0.1"));
  expect(await registry.distTags("one")).toEqual({ latest: "1.1.0", "release-1.0": "1.0.1" });
  expect(await asLatest("1.0.1")).toMatchObject({ code: 0, stdout: expect.stringContaining("published already") });

  const first = repo.sha().slice(0, 7);
  repo.commit({
    "package.json": { ...manifest, scripts: { "publish:npm": "sh go.sh" } },
    "go.sh": "npm publish --tag latest",
  });
  expect(await asLatest("1.0.1")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`published from ${first}`),
  });
  expect((await publish("1.2.0-dev.1")).stderr).toContain("took the dist-tag latest, which is back at 1.1.0");
  expect(await registry.distTags("one")).toMatchObject({ latest: "1.1.0", development: "1.2.0-dev.1" });
});

test.each([
  ["pnpm 12", "tagging", { README: "" }],
  ["Yarn 1", "tagging", changeset("lib: patch")],
  ["npm", "publishing", changeset("lib: patch")],
])(
  "Changesets with %s, failing at %s, tags what it published after the branch has moved",
  async (label, stage, later) => {
    await using registry = await startVerdaccio();
    // Changesets 3 refuses Yarn 1.
    const cli = installed(`changesets-${label === "Yarn 1" ? 2 : 3}/bin.js`);
    const scripts = {
      postinstall: `mkdir -p node_modules/.bin && ln -sf ${cli} node_modules/.bin/changeset`,
    };
    const lib = (version) => ({ "packages/lib/package.json": { name: "lib", version } });
    const files = {
      "package.json": { name: "root", private: true, workspaces: ["packages/*"], scripts },
      ".changeset/config.json": { baseBranch: "main", access: "public", changelog: false },
    };
    const { repo, env } = await project(
      MANAGERS[label],
      { ...files, ...lib("1.0.0"), ...changeset("lib: minor") },
      registry,
    );
    using github = new Project({ README: "" });
    repo.git("push", "-qf", github.remote.folder, "main");
    function release(...flags) {
      const clone = github.remote.checkout("main");
      clone.git("remote", "set-url", "origin", github.cloneUrl);
      const words = ["changeset", "release", `--registry-url=${registry.url}`, ...flags];
      return slipway(clone, words, { env: { ...github.env, ...env }, event: { name: "push" } });
    }
    passes(await release());
    const { mergeCommit } = github.merge(github.pulls[0]);
    if (stage === "tagging") github.fail("git-push-access", { status: 403 });
    const failed = await release(...(stage === "publishing" ? ["--build-command=false"] : []));
    expect(failed.code, failed.stderr + failed.stdout).toBe(1);

    pushTo(github, "main", { ...later, "packages/lib/later.js": "" });
    passes(await release());
    expect([github.remote.sha("lib@1.1.0^{commit}"), (await registry.manifest("lib", "1.1.0")).gitHead]).toEqual([
      mergeCommit,
      mergeCommit,
    ]);
  },
);
