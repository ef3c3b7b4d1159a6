// npm run test:released: each release's own tests against today's scripts, and then what each release has stored.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runIsolated } from "../e2e/support/namespace.ts";
import { folderWith, ROOT, removeScratch } from "../support/scratch.ts";
import { checkOut } from "./history.ts";
import { RELEASES } from "./releases.ts";

function amend(folder, { file, from, to }) {
  const path = join(folder, "tests", file);
  const text = readFileSync(path, "utf8");
  if (!text.includes(from)) throw new Error(`tests/${file} does not have ${from}`);
  writeFileSync(
    path,
    text.replace(from, () => to),
  );
}

async function runTestsOf({ commit, notOfCommands, amendments }) {
  const folder = await checkOut(commit);
  const toToday = { file: "support/scratch.ts", from: 'resolve(import.meta.dir, "../..")', to: JSON.stringify(ROOT) };
  for (const amendment of [toToday, ...amendments]) amend(folder, amendment);
  const count = join(folderWith({ count: "" }), "count");
  const ignored = ["e2e", "corpus", ...notOfCommands].map((name) => `--path-ignore-patterns=tests/${name}{,/**}`);
  const flags = ["--parallel", "--timeout=60000", `--preload=${import.meta.dir}/count-commands.ts`, ...ignored];
  const env = { ...process.env, NO_COLOR: "1", TODAYS_ROOT: ROOT, COMMAND_COUNT: count };
  const { stderr, exitCode } = Bun.spawnSync([process.execPath, "test", ...flags], { cwd: folder, env });
  return { report: `${stderr}`, exitCode, ran: readFileSync(count, "utf8").length };
}

async function check(release) {
  const { commit, leftOut } = release;
  const { report, exitCode, ran } = await runTestsOf(release);
  const failing = [...new Set(report.match(/(?<=^\(fail\) ).*?(?=( \[[\d.]+m?s\])?$)/gm))];
  const problems = [
    ...failing.filter((name) => !(name in leftOut)).map((name) => `${name}: it no longer passes`),
    ...Object.keys(leftOut).flatMap((name) => (failing.includes(name) ? [] : `${name}: it is left out, and passes`)),
    ...(!ran || (exitCode !== 0 && !failing.length) ? ["its tests did not run"] : []),
  ];
  if (problems.length) console.log(report.replace(/^\(pass\).*\n|^ *\d+ (pass|fail)$/gm, ""));
  for (const problem of problems) console.log(`(fail) ${commit}: ${problem}`);
  for (const [name, why] of Object.entries(leftOut)) console.log(`left out of ${commit}: ${name}\n  ${why}`);
  console.log(`${commit}: ${ran - failing.length} tests of its commands pass`);
  return { passed: ran - failing.length, failed: problems.length };
}

async function checkStored() {
  const report = join(folderWith({ report: "" }), "report");
  const flags = ["--timeout=600000", "--reporter=junit", `--reporter-outfile=${report}`];
  const exitCode = await runIsolated([process.execPath, "test", ...flags, "./tests/released/stored.test.ts"]);
  const counted = (what) => Number(new RegExp(` ${what}="(\\d+)"`).exec(readFileSync(report, "utf8"))?.[1] ?? 0);
  return { passed: counted("tests") - counted("failures"), failed: counted("failures") || Number(exitCode !== 0) };
}

const results = [];
for (const release of RELEASES) results.push(await check(release));
results.push(await checkStored());
removeScratch();
const total = (what) => results.reduce((sum, result) => sum + result[what], 0);
console.log(` ${total("passed")} pass\n ${total("failed")} fail`);
process.exitCode = Number(total("failed") > 0);
