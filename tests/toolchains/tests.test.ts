// Finding the tests, and saying what came of them.
import { expect, test } from "bun:test";
import { utimesSync } from "node:fs";
import { readServices } from "../../scripts/lib/projects/services/settings.ts";
import { tagsNeededBy } from "../../scripts/lib/projects/toolchains/languages/go-tags.ts";
import { Repo } from "../support/repo.ts";
import { slipway } from "../support/run.ts";

const event = { name: "push" };
const ci = (repo, ...flags) => slipway(repo, ["ci", "--install=false", ...flags], { event });
const REPORT = `<testsuites><testsuite><testcase classname="Cart" name="adds"/>
<testcase classname="Cart" name="totals"><failure message="expected &lt;3&gt; | got 4">trace</failure></testcase>
<testcase name="loads"><error><![CDATA[no such file]]></error></testcase></testsuite></testsuites>`;

test.each([
  [{ "package.json": { scripts: { "test:unit": "exit 1", "test:watch": "true" } } }],
  [{ "package.json": { scripts: { test: 'echo "Error: no test specified"', "test:a": "true", "test:b": "exit 1" } } }],
  [{ "package.json": { workspaces: ["p/*"] }, "p/a/package.json": { scripts: { test: "exit 1" } } }],
])("the failing tests of %j are found", async (files) => {
  expect((await ci(Repo.create(files), "--skip=lint")).outputs.failed).toBe('["test"]');
});

test.each([
  [["--skip=test"], true],
  [["--test-command=echo No tests found"], true],
  [["--test-command=echo 3 passing"], false],
  [["--checks=lint"], false],
])("with test files and %j, there is a warning that no test ran: %p", async (flags, warns) => {
  const { code, stderr, summary } = await ci(
    Repo.create({ "package.json": { scripts: { lint: "true" } }, "src/a.test.ts": "" }),
    ...flags,
  );
  const warning = "No test ran, though there are test files, such as src/a.test.ts";
  expect([code, stderr.includes(`::warning::${warning}`), summary.includes(warning)]).toEqual([0, warns, warns]);
});

test("the summary lists the failed tests of this run's JUnit reports above the log", async () => {
  const repo = Repo.create({ "package.json": {}, report: REPORT, "old/TEST-a.xml": REPORT.replace("totals", "stale") });
  utimesSync(`${repo.folder}/old/TEST-a.xml`, 1e9, 1e9);
  const { summary, stdout } = await ci(
    repo,
    "--checks=test",
    "--test-command=mkdir target; cp report target/junit.xml; echo '```'; echo last words; false",
  );
  expect(summary).toMatch(
    /2 tests failed.*`Cart.totals` \| expected &lt;3> \\\| got 4.*`loads` \| no such file.*<details>.*\n {4}```\n {4}last words/s,
  );
  expect([summary.includes("stale"), stdout]).toEqual([false, expect.stringMatching(/Cart.totals +expected <3>/)]);
});

test("commands see the variables and the version, and run in the order of checks", async () => {
  const flags = ["--language=other", "--checks=build,test", "--variables=A=b c", "--language-version=7"];
  const commands = ['--build-command=echo "$A $LANGUAGE_VERSION" > built', "--test-command=grep -x 'b c 7' built"];
  expect((await ci(Repo.create({ README: "" }), ...flags, ...commands)).code).toBe(0);
});

test("a laptop's system is left alone", async () => {
  const words = ["ci", "--language=other", "--system-packages=libpq-dev", "--test-command=true"];
  expect((await slipway(Repo.create({ README: "" }), words)).stdout).toContain("only a runner installs libpq-dev");
});

test.each([
  ["//go:build unit\n\npackage a", ["unit"]],
  ["// +build db,!windows\n\npackage a", ["db"]],
  ["//go:build linux && go1.22 && !race\npackage a", []],
  ["//go:build unit || !e2e\npackage a", []],
  ["package a\n//go:build late", []],
])("%j needs the tags %j", (source, tags) => {
  expect(tagsNeededBy(source)).toEqual(tags);
});

test("a service is a name, or what a job's services hold", () => {
  expect(readServices("postgres:17, redis")).toMatchObject([
    { name: "postgres", image: "postgres:17", env: { POSTGRES_PASSWORD: "postgres" }, ports: [{ host: 5432 }] },
    { name: "redis", ports: [{ host: 6379 }] },
  ]);
  expect(
    readServices(`db: { image: a, ports: [13306:3306], env: { N: 1 }, options: --health-cmd="a b" --rm }`),
  ).toMatchObject([
    { env: { N: "1" }, ports: [{ host: 13306, container: 3306 }], options: ["--health-cmd=a b", "--rm"] },
  ]);
});

test.each([
  ["--services=postgress", "Did you mean postgres?"],
  ["--services=db: { ports: [1] }", "needs an image"],
  ["--services=db: { image: a, port: 1 }", "Did you mean ports?"],
  ["--services=db: { image: a, ports: [x] }", "A port of the service db"],
  ["--tools=pnmp@9", "Did you mean pnpm?"],
])("%s is refused", async (flag, reason) => {
  expect(await ci(Repo.create({ "package.json": {} }), flag)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(reason),
  });
});
