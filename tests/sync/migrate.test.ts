import { expect, test } from "bun:test";
import { readCallee } from "../../scripts/lib/sync/callees.ts";
import { GATES } from "../../scripts/lib/sync/migration/checks.ts";
import { pathOf } from "../../scripts/lib/sync/migration/mapping.ts";
import { SYSTEMS } from "../../scripts/lib/sync/migration/systems.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";
import { AEROSPIKE, callerOf, DIAL, FILE, migrated, OURS, spelled } from "./migrate-support.ts";
import { PIN } from "./support.ts";

const BEFORE = spelled(`# What we ship.
name:   Release
on: [push]

jobs:
    release:
        # Theirs.
        uses: ${DIAL}/node_release.yml@0123abc # 1.9.3 # ask before moving
        with:
            # The oldest that we support.
            node_version: '20'   # not 18
            ort-version: "1" # a known one
            platforms: linux/amd64,linux/arm64
        secrets: inherit # all of them

    # Runs last.
    tell:
        needs:   release
        runs-on: ubuntu-latest
        steps: [{run: "true"}]
`);

const AFTER = spelled(`# What we ship.
name:   Release
on: [push]

jobs:
    release:
        # Theirs.
        uses: ${OURS}/release.yaml@v1 # ask before moving
        permissions:
            attestations: write
            contents: write
            id-token: write
            packages: write
        with:
            # The oldest that we support.
            versions: '20' # not 18
            license-scan: CRITICAL,HIGH
            scan: CRITICAL,HIGH
            ignore-unfixed: true
            language: node
            lfs: true
            registry-username: $[ github.actor ]
            candidate-dist-tag: "{line}-rc"
            extra-registries: docker.io/$[ github.repository_owner ]
            promote: $[ startsWith(github.ref_name, 'release-') ]
            extra-registry-username: $[ vars.DOCKERHUB_LOGIN ]
            # a known one
        secrets:
            registry-password: $[ secrets.ACTIONS_BOT_TOKEN ]
            extra-registry-password: $[ secrets.DOCKERHUB_TOKEN ]
            npm-token: $[ secrets.NPM_TOKEN ]
            # all of them

    # Runs last.
    tell:
        needs:   release
        runs-on: ubuntu-latest
        steps: [{run: "true"}]
`);

test.each(["\n", "\r\n", "\r"])("a call is rewritten in place, and all else keeps its bytes (%j)", async (end) => {
  const { repo, text, stdout } = await migrated(BEFORE.replaceAll("\n", end));
  expect(text).toBe(AFTER.replaceAll("\n", end));
  for (const todo of ["checks the licences", "Set the variable DOCKERHUB_LOGIN"]) expect(stdout).toContain(todo);
  expect((await succeed(repo, ["sync", "migrate", ...PIN])).outputs.changed).toBe("[]");
  expect([repo.read(FILE), (await slipway(repo, ["sync", "doctor", "--source=acme/ci"])).code]).toEqual([text, 0]);
});

test("--dry-run shows the diff", async () => {
  const { text, stdout } = await migrated(BEFORE, { flags: ["--dry-run"] });
  expect([text, stdout]).toEqual([BEFORE, expect.stringContaining(`+        uses: ${OURS}/release.yaml@v1`)]);
});

const mappings = SYSTEMS.flatMap(({ source, mappings }) => mappings.map((mapping) => ({ source, ...mapping })));

test("every name that a table gives is one that the workflow has", () => {
  const unknown = mappings.flatMap((mapping) => {
    const { inputs, secrets, outputs } = readCallee(pathOf(mapping));
    const strings = (rules = {}) => Object.values(rules).filter((rule) => typeof rule === "string");
    const fromSecrets = Object.values(mapping.secrets ?? {}).flatMap((rule) => rule?.input ?? []);
    return [
      ...[...Object.keys(mapping.set ?? {}), ...fromSecrets].filter((name) => !(name in inputs)),
      ...[...strings(mapping.secrets), ...Object.keys(mapping.setSecrets ?? {})].filter((name) => !(name in secrets)),
      ...strings(mapping.outputs).filter((name) => !(name in outputs)),
    ].map((name) => `${mapping.to}: ${name}`);
  });
  expect(unknown).toEqual([]);
});

test("a bare call of each of their workflows drops no default, and lacks only what the caller has to give", async () => {
  const calls = mappings
    .filter(({ to, source }) => to.endsWith(".yaml") && !source.startsWith("googleapis"))
    .flatMap(({ source, from }) => from.map((name) => `${source}/.github/workflows/${name}.yml@v1`))
    // It cannot move without its file of parameters.
    .filter((uses) => !uses.includes("ecs_deploy_docker_taskdef"));
  const { repo, stdout, outputs } = await migrated(
    callerOf(Object.fromEntries(calls.map((uses, at) => [`job-${at}`, { uses, secrets: "inherit" }]))),
  );
  expect([outputs.left, stdout.match(/.*is dropped.*/g)]).toEqual(["[]", null]);
  const { stderr } = await slipway(repo, ["sync", "doctor", "--source=acme/ci"]);
  expect(stderr.split("\n").filter((line) => line && !/The input \S+ is required/.test(line))).toEqual([]);
});

test.each([
  [
    "ethereum-optimism/factory/.github/workflows/docker.yaml",
    { image_name: "a", mode: "ko" },
    { image_name: "a", mode: "ko", tag: "$[ github.ref_name ]", sbom: true, ko_importpath: "./cmd", attest: true },
  ],
  [
    "0xPolygon/pipelines/.github/workflows/gcp_pipeline_release_image.yaml",
    { image_name: "a", dockerfile_path: "ops/Dockerfile", dockerfile_context: "app", platforms: "$[ vars.P || 'x' ]" },
    { dockerfile: "../ops/Dockerfile", context: "app", skip_arm64: "$[ !contains((vars.P || 'x'), 'arm64') ]" },
  ],
  [
    `${DIAL}/python_docker_pr.yml`,
    { enable_style_checks: false, bypass_code_checks: true, "runs-on": '["large"]' },
    { skip: "lint,test", versions: "3.11", "build-image": true, "runs-on": "large" },
  ],
  [
    `${AEROSPIKE}/reusable_artifacts-cicd.yaml`,
    { "build-script-path": "ci/build.sh", "working-directory": "local/app", project: "db" },
    { "build-script": "bash ci/build.sh", "working-directory": "app", "jf-project": "db" },
  ],
  [
    `${AEROSPIKE}/reusable_docker-build-deploy.yaml`,
    { "jf-project": "db", "image-name": "a", "build-args-json": '{"A": "1", "B": "2"}' },
    { registry: "artifact.aerospike.io/db-docker-dev-local", build_args: "A=1\nB=2", jf_project: "db" },
  ],
  [
    `${AEROSPIKE}/reusable_artifacts-cicd.yaml`,
    { "gh-source-path": "src", "matrix-json": '[{"working-directory": "src/a"}, {"working-directory":"src"}]' },
    { "matrix-json": '[{"working-directory": "a"}, {"working-directory":"."}]' },
  ],
  [
    "php-fast-forward/dev-tools/.github/workflows/auto-assign.yml",
    { project: "$[ inputs.project || '' ]" },
    {
      project:
        "$[ (inputs.project || '') || vars.PROJECT || github.repository_owner == 'php-fast-forward' && 'first' || '' ]",
    },
  ],
  ["php-fast-forward/dev-tools/.github/workflows/tests.yml", { "max-outdated": "5" }, { "max-outdated": 5 }],
])("%s with %j", async (uses, given, expected) => {
  const { jobs } = await migrated(callerOf({ a: { uses: `${uses}@v1`, with: given } }));
  expect(jobs.a.with).toMatchObject(JSON.parse(spelled(JSON.stringify(expected))));
});

test("outputs are followed, and nothing is dropped in silence", async () => {
  const read = "echo $[ needs.a.outputs.image-ref ] $[ needs.a.outputs.immutable-tag ]";
  const { jobs, stdout, outputs } = await migrated(
    callerOf({
      a: { uses: `${AEROSPIKE}/reusable_docker-build-deploy.yaml@v1`, with: { novel: 7 }, secrets: { extra: "x" } },
      b: { uses: `${AEROSPIKE}/reusable_sign-mac-artifacts.yaml@v1` },
      c: { steps: [{ run: read }] },
    }),
  );
  expect(jobs.c.steps[0].run).toBe(spelled(read.replace("image-ref", "image_ref")));
  expect([jobs.b.uses, outputs.left]).toEqual([`${AEROSPIKE}/reusable_sign-mac-artifacts.yaml@v1`, `["${FILE}: b"]`]);
  for (const said of [
    "novel is dropped, and was 7",
    "secret extra is dropped",
    "immutable-tag is read",
    "Give image_name",
  ])
    expect(stdout).toContain(said);
});

test("flow style is rewritten, and an anchor that another job shares is left", async () => {
  const { jobs, stdout } = await migrated(`on: push
jobs:
  a: { uses: "${DIAL}/pr-title-check.yml@v1", secrets: { ACTIONS_BOT_TOKEN: x } }
  b:
    uses: ${DIAL}/node_pr.yml@v1
    with: &shared { node-version: "20" }
  c:
    uses: other/one/.github/workflows/c.yml@v1
    with: *shared
  d:
    steps:
      - with: { config: a.json }
        uses: ethereum-optimism/factory/actions/plan@v1
`);
  expect(jobs.a).toEqual({
    uses: `${OURS}/pr-title.yaml@v1`,
    permissions: expect.any(Object),
    with: { types: "feat\nfix\ndocs\ntest\nci\nchore" },
  });
  expect([jobs.c.with, stdout]).toEqual([{ "node-version": "20" }, expect.stringContaining("by an anchor")]);
  expect(jobs.d.steps).toEqual([{ with: { config: "a.json" }, uses: "acme/ci/actions/plan@v1" }]);
});

test("a job that only runs Release Please and moves the floats becomes a call; one that does more is left", async () => {
  const steps = [
    { id: "rp", uses: "googleapis/release-please-action@v5", with: { "config-file": "config.json" } },
    { uses: "actions/checkout@v6" },
    { run: 'git tag -f "$FLOAT" && git push -f origin "$FLOAT"' },
  ];
  const job = { name: "Release", "runs-on": "ubuntu-latest", steps };
  const more = { ...job, steps: [...structuredClone(steps), { run: "npm publish" }] };
  const { jobs } = await migrated(callerOf({ a: job, b: more }));
  expect(jobs).toEqual({
    a: {
      name: "Release",
      uses: `${OURS}/component-release.yaml@v1`,
      permissions: expect.objectContaining({ contents: "write" }),
      with: { config: "config.json", manifest: ".release-please-manifest.json" },
    },
    b: more,
  });
});

const FLOAT = 'git tag -f "$FLOAT" && git push -f origin "$FLOAT"';

test.each([
  [`${FLOAT}\nnpm publish`, false],
  [`${FLOAT}\nif [ -n "$BETA" ]; then ./deploy.sh; fi`, false],
  [`echo "$(gh release upload v1 a.zip)"\n${FLOAT}`, false],
  [`${FLOAT}\ngit push origin HEAD:production`, false],
  [`git commit -am build && git push\n${FLOAT}`, false],
  ["git tag -f latest && git push -f origin latest", false],
  ['git tag -f "nightly-$DAY" && git push -f --tags', false],
  ['git tag -f "$CHANNEL" && git push -f --tags', false],
  ["echo done", false],
  [
    "git config user.name bot\ngit tag -d v$[ steps.rp.outputs.major ] || true\ngit tag -a v$[ steps.rp.outputs.major ] -m Major\ngit push -f origin v$[ steps.rp.outputs.major ]",
    true,
  ],
  [
    'echo "$ALL" | jq -r \'.[]\' | while read -r TAG; do\n git tag -f "${TAG%/*}/v${V%%.*}"; git push origin -f "${TAG%/*}/v${V%%.*}"\ndone',
    true,
  ],
])("beside Release Please, is the step %j replaced? %p", async (run, isReplaced) => {
  const steps = [
    { id: "rp", uses: "googleapis/release-please-action@v5" },
    { run, env: { CHANNEL: "stable" } },
  ];
  const { jobs } = await migrated(callerOf({ a: { "runs-on": "ubuntu-latest", steps } }));
  expect(jobs.a.steps?.[1].run).toBe(isReplaced ? undefined : spelled(run));
});

test("an action checks out as its job did", async () => {
  const steps = [
    { uses: "actions/checkout@v6", with: { lfs: true, submodules: "recursive" } },
    { uses: "actions/checkout@v6", with: { repository: "acme/tools", path: "tools" } },
    { uses: "0xPolygon/pipelines/.github/actions/ci@main" },
  ];
  const { jobs } = await migrated(callerOf({ a: { steps } }));
  expect(jobs.a.steps[2].with).toMatchObject({ lfs: true, submodules: "recursive" });
});

test.each([
  ["3.2.0", {}, true],
  ["0123abc # v3.2.0", {}, true],
  ["0123abc", {}, true],
  ["0123abc", { promote: false }, false],
  ["0123abc # 4.0.0", {}, false],
  ["main", {}, false],
])("does AI DIAL's release at %s with %j promote each push? %p", async (ref, given, promotes) => {
  const call = `uses: ${DIAL}/generic_docker_release.yml@${ref}\n    with: ${JSON.stringify(given)}`;
  const { jobs } = await migrated(`on: push\njobs:\n  a:\n    ${call}\n`);
  expect(`${jobs.a.with.promote}`.includes("startsWith")).toBe(promotes);
});

test("a companion follows its job, waits and runs as that does, and takes no id that is in use", async () => {
  const { text, jobs } = await migrated(`on: pull_request
jobs:
  java:
    needs: java-graph
    if: github.actor != 'bot'
    uses: ${DIAL}/java_pr.yml@2.0.0
    with: { java-version: 21 }

  # Ours.
  java-graph:
    steps: [{ run: "true" }]
`);
  expect(Object.keys(jobs)).toEqual(["java", "java-graph-2", "java-graph"]);
  expect(text).toContain("\n\n  # Ours.\n  java-graph:");
  expect(jobs["java-graph-2"]).toMatchObject({
    needs: "java-graph",
    if: spelled("$[ (github.actor != 'bot') && !github.event.repository.private ]"),
    with: { "gradle-java-version": "21" },
  });
});

test.each([
  ["php-fast-forward/dev-tools/.github/workflows/reports.yml", "pull_request", {}, 'require "a / Build".'],
  [
    "php-fast-forward/dev-tools/.github/workflows/changelog.yml",
    "pull_request",
    { name: "Log" },
    'require "Log / Changelog Validation".',
  ],
  ["ethereum-optimism/factory/.github/workflows/docker.yaml", "pull_request", {}, "from the first run."],
  [`${DIAL}/node_pr.yml`, "pull_request", { strategy: { matrix: { a: [1, 2] } } }, "from the first run."],
  [`${DIAL}/node_release.yml`, "push", {}, undefined],
])("the check to require in place of those of %s on %s", async (uses, on, job, advice) => {
  const { stdout } = await migrated(callerOf({ a: { ...job, uses: `${uses}@main` } }, on));
  expect(/Its checks have new names.*/.exec(stdout)?.[0]).toEqual(advice && expect.stringContaining(advice));
});

test("each gate is a job of one fixed name", () => {
  const names = Object.entries(GATES).map(([to, id]) => readCallee(pathOf({ to })).jobs[id].name);
  expect(names.filter((name) => !/^[\w ]+$/.test(name))).toEqual([]);
});

test("doctor warns of a call that is left, and refuses secrets that cannot be inherited", async () => {
  const call = (uses) => ({ uses, permissions: "write-all", secrets: "inherit" });
  const jobs = {
    a: call(`${DIAL}/node_pr.yml@v1`),
    b: call(`${OURS}/release.yaml@v1`),
    c: call(`${OURS}/pr-title.yaml@v1`),
  };
  const { stderr, outputs } = await slipway(Repo.create({ [FILE]: callerOf(jobs) }), [
    "sync",
    "doctor",
    "--source=acme/ci",
  ]);
  expect(stderr).toMatch(/cannot pass npm-token[\s\S]*warning: .*This still calls epam/);
  expect(outputs.findings).toBe("1");
});
