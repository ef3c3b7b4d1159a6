import { expect, test } from "bun:test";
import { FILE, RELEASED, waiting } from "../changelog/support.ts";
import { PACKAGES } from "../releases/support.ts";
import { pushTo } from "../support/project.ts";
import { Repo } from "../support/repo.ts";
import { execute, mustExecute } from "../support/run.ts";
import { Runner } from "./support/act.ts";
import { useEngine } from "./support/engine.ts";

const engine = useEngine();

const OLD_WORKFLOW = `on: [push, pull_request]
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - id: ask
        run: echo "file=$(echo niam | perl -lne 'print scalar reverse')" >> "$GITHUB_OUTPUT"
      - run: docker build --push --build-arg FILE=\${{ steps.ask.outputs.file }} -t ghcr.io/acme/widgets .
`;

const OWN_CHECKS = `on: pull_request
jobs:
  checks:
    runs-on: ubuntu-latest
    env: { MODE: ci }
    steps:
      - run: cd api && go vet ./...
      - run: npm run build && npm test
        working-directory: web
`;

const FIXTURES = {
  "a service": [{ "api/Dockerfile": "FROM scratch\nCOPY main /", "api/main": "" }, { "api/main": "2" }, ["images"]],
  "a workflow whose argument only a run knows": [
    { Dockerfile: "FROM scratch\nARG FILE=absent\nCOPY $FILE /", main: "", ".github/workflows/old.yml": OLD_WORKFLOW },
    { main: "2" },
    ["images"],
  ],
  "a documented library": [
    { [FILE]: RELEASED, "docs/index.html": "" },
    { [FILE]: waiting("- New") },
    ["changelog", "reports"],
  ],
  "a back end and a front end with a workflow": [
    {
      "api/go.mod": "module a\n\ngo 1.22\n",
      "api/a.go": "package a\n",
      "web/package.json": { scripts: { build: "touch built", test: 'test -f built -a "$MODE" = ci' } },
      ".github/workflows/ci.yml": OWN_CHECKS,
    },
    { README: "" },
    ["slipway-ci"],
  ],
  "a workspace": [PACKAGES, { README: "" }, ["changeset-check"]],
};

test.each(Object.keys(FIXTURES))("init on %s gives callers that pass doctor and actionlint, and run", async (kind) => {
  const [files, change, expected] = FIXTURES[kind];
  using runner = new Runner();
  runner.source.git("remote", "set-url", "origin", "https://example.com/acme/platform.git");
  runner.source.git("tag", "v1.2.3");
  const repo = Repo.create(files);
  const sync = (verb) => mustExecute([`${runner.source.folder}/scripts/run.sh`, "sync", verb], { cwd: repo });
  await sync("init");
  await sync("doctor");
  expect(await execute(["actionlint"], { cwd: repo })).toMatchObject({ code: 0, stdout: "" });
  repo.commit();
  repo.publish(runner.remote);

  pushTo(runner, "change-1", change);
  // A fork's, so that nothing signs in to ghcr.io.
  const event = runner.pullEvent(runner.openPull({ fork: "stranger/widgets" }));
  for (const name of expected) {
    const caller = repo.read(`.github/workflows/${name}.yaml`);
    expect(caller).toContain(
      `uses: acme/platform/.github/workflows/${name.replace("slipway-", "")}.yaml@${runner.source.sha()} # v1.2.3\n`,
    );
    await runner.green(caller.replace(/acme\/platform(\/\S+)@.*/g, "OWNER/slipway$1@REF"), event, { env: engine.env });
  }
});
