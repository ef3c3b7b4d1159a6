import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CLEAN_ENV, folderWith, ROOT } from "./scratch.ts";

/** Reads GITHUB_OUTPUT by the runner's rules. */
export function parseOutputs(text) {
  const outputs = {};
  const lines = text.split("\n").slice(0, -1);
  while (lines.length) {
    const [, name, operator, rest] = /^(.+?)(=|<<)(.*)$/s.exec(lines.shift());
    outputs[name] =
      operator === "="
        ? rest
        : lines
            .splice(0, lines.indexOf(rest) + 1)
            .slice(0, -1)
            .join("\n");
  }
  return outputs;
}

export function start(command, { cwd, env, input, signal, onStart } = {}) {
  const child = Bun.spawn(command, {
    cwd: cwd?.folder ?? cwd,
    env: { ...CLEAN_ENV, ...env },
    stdin: input === undefined ? "ignore" : Buffer.from(input),
    stderr: "pipe",
    timeout: 240_000,
    ...(signal && { signal, killSignal: "SIGKILL" }),
  });
  onStart?.(child);
  const parts = Promise.all([child.exited, child.stdout.text(), child.stderr.text()]);
  return { child, done: parts.then(([code, stdout, stderr]) => ({ code, stdout, stderr })) };
}

export const execute = (command, options) => start(command, options).done;

export async function mustExecute(command, options) {
  const { code, stdout, stderr } = await execute(command, options);
  if (code !== 0) throw new Error(`${command.join(" ")} ended with ${code}:\n${stdout}${stderr}`);
  return stdout.trim();
}

export const scriptCommand = (script, args, root = ROOT) => [
  process.execPath,
  join(root, "scripts", `${script}.ts`),
  ...args,
];

/** Runs a script as a user would. With `event: { name, ref, payload }` it sees a runner's variables, and `root` has another release's scripts. */
export async function slipway(cwd, [script, ...args], { event, env, input, signal, onStart, root } = {}) {
  const files = folderWith({ output: "", summary: "", event: event?.payload ?? {} });
  const ref = event?.ref ?? "refs/heads/main";
  const runner = event && {
    GITHUB_ACTIONS: "true",
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: join(files, "event"),
    GITHUB_REF: ref,
    GITHUB_REF_NAME: ref.replace(/^refs\/\w+\//, ""),
    GITHUB_REF_TYPE: ref.startsWith("refs/tags/") ? "tag" : "branch",
  };
  const result = await execute(scriptCommand(script, args, root), {
    cwd,
    input,
    signal,
    onStart,
    env: { GITHUB_OUTPUT: join(files, "output"), GITHUB_STEP_SUMMARY: join(files, "summary"), ...runner, ...env },
  });
  const read = (name) => readFileSync(join(files, name), "utf8");
  return { ...result, outputs: parseOutputs(read("output")), summary: read("summary") };
}

/** The same, for a run that has to succeed. */
export async function succeed(...args) {
  const result = await slipway(...args);
  if (result.code !== 0)
    throw new Error(`${args[1].join(" ")} ended with ${result.code}:\n${result.stdout}${result.stderr}`);
  return result;
}
