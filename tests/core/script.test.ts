import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execute, parseOutputs } from "../support/run.ts";
import { folderWith, ROOT } from "../support/scratch.ts";

const SCRIPT = `
import { command, defineVerbs } from "${ROOT}/scripts/lib/core/script/script.ts";
import { flag, integer, text } from "${ROOT}/scripts/lib/core/script/inputs.ts";
await defineVerbs(import.meta, { description: "Sample.", commands: {
  echo: command({
    description: "Echoes.",
    inputs: { the_text: text("Any text.", { required: true }), times: integer("How often.", { default: "1" }), loud: flag("Loudly.") },
    outputs: { the_text: "The text." },
    run: async ({ theText, ...rest }) => ({ outputs: { the_text: theText, ...rest, leaked: process.env.SLIPWAY_THE_TEXT ?? "" }, report: theText }),
  }),
  crash: command({ description: "Crashes.", inputs: {}, outputs: {}, run: async () => null.field }),
}});`;

async function sample(args, env = {}) {
  const cwd = folderWith({ "sample.ts": SCRIPT, output: "" });
  const result = await execute([process.execPath, "sample.ts", ...args], {
    cwd,
    env: { GITHUB_OUTPUT: "output", ...env },
  });
  return { ...result, outputs: parseOutputs(readFileSync(join(cwd, "output"), "utf8")) };
}

test("--json prints the outputs, typed, and nothing else", async () => {
  const { stdout } = await sample(["echo", "--the-text", "- ##[x]", "--times=3", "--loud", "--json"]);
  expect(JSON.parse(stdout)).toEqual({ the_text: "- ##[x]", times: 3, loud: true, leaked: "" });
  expect(stdout).not.toContain("##[");
});

test("variables stand in for the verb and the flags, blank is unset, and children do not inherit them", async () => {
  const env = { SLIPWAY_COMMAND: "echo", SLIPWAY_THE_TEXT: "a", SLIPWAY_TIMES: "", SLIPWAY_LOUD: "True" };
  expect((await sample([], env)).outputs).toEqual({ the_text: "a", times: "1", loud: "true", leaked: "" });
  expect((await sample(["--loud=false"], env)).outputs.loud).toBe("false");
});

test("text stays text in outputs and on a runner's log", async () => {
  const text = "one\nEOF\nloud=true\n  ::add-mask::x";
  const { outputs, stdout } = await sample(["echo", "--the-text", text], { GITHUB_ACTIONS: "true" });
  expect(outputs).toMatchObject({ the_text: text, loud: "false" });
  expect(stdout).not.toMatch(/^\s*::/m);
});

test.each([
  [[], {}, "sample needs a command. The commands are echo, crash."],
  [["ecoh"], {}, "Did you mean echo?"],
  [["echo"], {}, "--the-text is required."],
  [["echo", "--the_text", "a"], {}, "Did you mean --the-text?"],
  [["echo", "--the-text", "--loud"], {}, "--the-text needs a value"],
  [["echo", "--the-text", "a", "b"], {}, "Unexpected argument b."],
  [["echo", "--the-text", "a", "--the-text", "b"], {}, "given twice"],
  [["echo", "--the-text", "a", "--times", "1.5"], {}, '--times must be a whole number, got "1.5".'],
  [["echo", "--the-text", "a"], { SLIPWAY_LOUD: "yes" }, 'The input loud must be true or false, got "yes".'],
])("%j %j is bad usage", async (args, env, message) => {
  expect(await sample(args, env)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a stack trace shows only when debugging", async () => {
  const { code, stderr } = await sample(["crash"]);
  expect([code, stderr.trim().split("\n").length]).toEqual([1, 1]);
  expect((await sample(["crash"], { RUNNER_DEBUG: "1" })).stderr).toContain("sample.ts:");
});

test("help comes from the declaration", async () => {
  expect((await sample(["--help"])).stdout).toMatch(/echo +Echoes\./);
  expect((await sample(["echo", "--help"])).stdout).toMatch(/--times N +How often\. Default: 1/);
});
