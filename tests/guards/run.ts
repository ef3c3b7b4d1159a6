// npm run test:guards: takes each guard out of a copy of the source, and requires that a test then fails.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, removeScratch, scratch } from "../support/scratch.ts";

const LIB = "scripts/lib/";
const FLOWS = ".github/workflows/";
const [SECURITY, RULES] = ["tests/security.test.ts", "tests/workflows/rules.test.ts"];

/** The file, its guard, what takes the guard's place, and the test that has to notice: its file, and words of its name. */
const GUARDS = [
  [`${FLOWS}pr-title.yaml`, 'run.sh" pr-title', 'run.sh" pr-title $\u007b{ github.head_ref }}', RULES, "no expression"],
  [`${FLOWS}pr-title.yaml`, /checkout@\w{40}/, "checkout@v7", RULES, "pinned to a commit"],
  [
    `${LIB}core/system/process.ts`,
    "`exec $\u007bcommand}`",
    '([`exec $\u007bcommand.join(" ")}`])',
    "tests/toolchains/ci.test.ts",
    "another command",
  ],
  [
    `${LIB}core/messages/log.ts`,
    "onRunner() ? text.replace",
    "false ? text.replace",
    "tests/core/script.test.ts",
    "text stays text",
  ],
  [`${LIB}core/script/outputs.ts`, "!/[\\r\\n]/.test(text)", "true", "tests/core/script.test.ts", "text stays text"],
  [
    `${LIB}core/messages/markdown.ts`,
    /(function escapeMarkdown.*)/,
    "$1 return text;",
    "tests/core/markdown.test.ts",
    "escaped text",
  ],
  [`${LIB}pulls/slack.ts`, "/[&<>]/g", "/[&]/g", "tests/pulls/messages.test.ts", "nothing that pings"],
  [`${FLOWS}ci.yaml`, "persist-credentials: false", "persist-credentials: true", SECURITY, "keeps its credential"],
  [`${FLOWS}ci.yaml`, "permissions: {}", "permissions: write-all", SECURITY, "keeps its credential"],
  [`${FLOWS}ci.yaml`, /contents: read/g, "contents: write", SECURITY, "can write nothing"],
  [`${FLOWS}reports.yaml`, "pages: read", "pages: write", RULES, "can write nothing"],
  [`${FLOWS}labels.yaml`, "pull_request.base.ref", "pull_request.head.sha", SECURITY, "pull request's head"],
  [`${LIB}images/testing/suite.ts`, "of options.signOut", "of []", SECURITY, "signed out"],
  [`${LIB}images/docker/sign-in.ts`, "!isFork &&", "", SECURITY, "GHCR alone"],
  [`${LIB}images/docker/sign-in.ts`, 'host === "ghcr.io"', "true", SECURITY, "GHCR alone"],
  [`${LIB}images/building/prepare.ts`, "isFromFork(readEvent())", "false", SECURITY, "pushes no image"],
  [`${LIB}hosts/registry/challenge.ts`, "credential && !isOwnRealm", "false", SECURITY, "another host"],
  [
    `${LIB}hosts/git/credentials.ts`,
    "http.$\u007bserverUrl()}/.extraheader",
    "http.extraheader",
    SECURITY,
    "GitHub alone",
  ],
  ...["GITHUB_TOKEN|", "GH_TOKEN|", "ACTIONS_ID_TOKEN_REQUEST_TOKEN|", "|SLIPWAY_.*"].map((name) => [
    `${LIB}core/system/environment.ts`,
    name,
    "",
    SECURITY,
    "children get",
  ]),
  [`${LIB}hosts/git/discovery.ts`, "isMisleading ?", "false ?", SECURITY, "committed folder"],
  [`${LIB}core/files/text-file.ts`, "stats && !stats.isFile()", "false", SECURITY, "written over"],
  [`${LIB}core/files/text-file.ts`, "lstatSync(name).isSymbolicLink()", "false", SECURITY, "through a link"],
  [`${LIB}releases/changesets/release.ts`, "if (dryRun)", "if (false)", "tests/dry-run.test.ts", "changeset release"],
  ["scripts/run.sh", " --ignore-scripts", "", SECURITY, "only what is locked"],
  [
    "scripts/run.sh",
    '--cwd="$copy" --config="$copy/bunfig.toml" --no-env-file',
    "",
    "tests/run.test.ts",
    "caller's settings",
  ],
  [
    "scripts/run.sh",
    'fail "$archive does not match',
    'echo "$archive does not match',
    "tests/e2e/package.test.ts",
    "wrong checksum",
  ],
];

const copy = scratch();
const list = Bun.spawnSync(["git", "ls-files", "--cached", "--others", "--exclude-standard"], { cwd: ROOT });
for (const path of list.stdout.toString().trim().split("\n")) cpSync(join(ROOT, path), join(copy, path));
symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));

function failures(file, name) {
  const command = [
    process.execPath,
    "test",
    "--timeout=60000",
    `./${file}`,
    "--test-name-pattern",
    RegExp.escape(name),
  ];
  const report = Bun.spawnSync(command, { cwd: copy, env: { ...process.env, NO_COLOR: "1" } }).stderr.toString();
  return { passed: Number(/(\d+) pass/.exec(report)?.[1] ?? 0), failed: report.match(/^\(fail\)/gm)?.length ?? 0 };
}

const whole = new Map();
const missed = GUARDS.filter(([path, guard, without, file, name]) => {
  const before = whole.getOrInsertComputed(file + name, () => failures(file, name));
  const original = readFileSync(join(copy, path), "utf8");
  writeFileSync(join(copy, path), original.replace(guard, without));
  const isNoticed = before.passed > 0 && !before.failed && failures(file, name).failed > 0;
  writeFileSync(join(copy, path), original);
  console.log(`${isNoticed ? "noticed" : "MISSED "}  ${path}: ${guard}`);
  return !isNoticed;
});
removeScratch();
console.log(` ${GUARDS.length - missed.length} pass\n ${missed.length} fail`);
process.exitCode = Number(missed.length > 0);
