import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { execute, scriptCommand, start } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

const running = (line) => scriptCommand("ci", ["--language=other", "--checks=test", `--test-command=${line}`]);

test("a child's log arrives whole, however slow the reader", async () => {
  const child = running("yes 0123456789 | head -c 3000000 || true; echo; echo Why it failed; exit 1");
  const { stdout } = await execute(["bash", "-c", '"$@" 2>&1 >/dev/null | { sleep 1; cat; }', "-", ...child], {
    cwd: scratch(),
  });
  expect([stdout.match(/^0123456789$/gm).length, stdout.split("\n").at(-2)]).toEqual([
    272_727,
    expect.stringMatching(/^error: .*Why it failed/),
  ]);
});

test("a child that prints 200 MB costs less than 150", async () => {
  const command = JSON.stringify(running("yes 0123456789 | head -c 200000000 || true"));
  // From a small process of its own, since Linux counts a parent's peak memory into its child's.
  const measure = `const { exitCode, resourceUsage } = Bun.spawnSync(${command}, { stdout: "ignore", stderr: "ignore" });
    process.stdout.write(JSON.stringify([exitCode, resourceUsage.maxRSS]));`;
  const [code, bytes] = JSON.parse((await start([process.execPath, "-e", measure], { cwd: scratch() }).done).stdout);
  expect(code).toBe(0);
  expect(bytes).toBeWithin(1e6, 150e6);
});

test("on cancelling, a child's child cleans up, and no next check starts", async () => {
  const cwd = scratch();
  const line = `bash -c 'trap "sleep 0.3; touch cleaned; exit" TERM; touch started; sleep 60 & wait'; true`;
  const { child, done } = start([...running(line).with(3, "--checks=test,build"), "--build-command=touch next"], {
    cwd,
  });
  while (!existsSync(join(cwd, "started"))) await Bun.sleep(10);
  child.kill("SIGINT");
  expect([(await done).code, existsSync(join(cwd, "cleaned")), existsSync(join(cwd, "next"))]).toEqual([
    130,
    true,
    false,
  ]);
});
