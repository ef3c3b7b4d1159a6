import type { ChildProcess } from "node:child_process";
import { $ } from "zx/core";
import { Failure, UsageError } from "../messages/errors.ts";
import { log, writeAll } from "../messages/log.ts";
import { ProcessGroup, unlessEnding } from "./children.ts";
import { onExit } from "./cleanup.ts";
import { childEnvironment } from "./environment.ts";
import { Excerpt } from "./excerpt.ts";

const KEPT_BYTES = 512 * 1024;
/** Of a program that is asked a question. */
const ANSWER_BYTES = 16 * 1024 * 1024;
/** A daemon that left the group may hold the pipes for ever. */
const LINGER = { ms: 3000, bytes: 4 * 1024 * 1024 };

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
  /** Keep its output out of the log. */
  quiet?: boolean;
  /** Takes its output in place of the log. */
  onOutput?(bytes: Buffer): void;
  timeoutMs?: number;
  signal?: AbortSignal;
}

export interface Ran {
  /** 128 and more for a signal. */
  code: number;
  stdout: string;
  /** Whether `stdout` is all of it. */
  isWhole: boolean;
  /** Both streams as they came: of a long log, its start and its end. */
  output: string;
  timedOut: boolean;
}

/** A user's command line, as a workflow's `run:` would take it. */
export const shell = (line: string): string[] => ["bash", "-eo", "pipefail", "-c", line];

/** zx would keep every byte. */
const forgetful = () => Object.assign([] as Buffer[], { push: () => 0 });

/** Once the child has ended, reads on until its pipes fall silent. A slow reader of our own log does not count as silence. */
function drainAfterExit(child: ChildProcess): void {
  const streams = [child.stdout, child.stderr].flatMap((stream) => stream ?? []);
  const abandon = () => {
    for (const stream of streams) stream.destroy();
  };
  let left = LINGER.bytes;
  const timer = setTimeout(abandon, LINGER.ms);
  child.once("close", () => clearTimeout(timer));
  for (const stream of streams) {
    stream.on("data", ({ length }) => {
      left -= length;
      if (left < 0) abandon();
      else if (length > 1024) timer.refresh();
    });
  }
}

/** Runs a program with its output on stderr. It gets a process group of its own, and nothing in that outlives it. */
export async function run(
  command: readonly string[],
  { cwd, env, input, quiet, onOutput = (bytes) => writeAll(2, bytes), timeoutMs, signal }: RunOptions = {},
): Promise<Ran> {
  await unlessEnding();
  const [program = ""] = command;
  const variables = { ...childEnvironment(), ...env };
  if (!Bun.which(program, { PATH: variables.PATH, cwd }))
    throw new UsageError(`${program} is not on the PATH. Install it first.`);
  log.debug(command.join(" "));
  const running = $({
    cwd: cwd ?? process.cwd(),
    env: variables,
    input,
    detached: true,
    nothrow: true,
    quiet: true,
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
    store: { stdout: forgetful(), stderr: forgetful(), stdall: forgetful() },
  })`exec ${command}`.run();
  const child = running.child as ChildProcess;
  const [stdout, output] = [
    new Excerpt(quiet ? ANSWER_BYTES : KEPT_BYTES, KEPT_BYTES),
    new Excerpt(KEPT_BYTES, KEPT_BYTES),
  ];
  let isMidLine = false;
  child.stdout?.on("data", (bytes) => stdout.add(bytes));
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (bytes) => {
      output.add(bytes);
      if (quiet) return;
      onOutput(bytes);
      isMidLine = bytes.at(-1) !== 10;
    });
  }

  const group = new ProcessGroup(child.pid as number);
  const forget = onExit(() => group.kill());
  const stop = () => group.stop();
  let timedOut = false;
  const expire = () => {
    timedOut = true;
    stop();
  };
  const timer = timeoutMs ? setTimeout(expire, timeoutMs) : undefined;
  signal?.addEventListener("abort", stop);
  child.once("exit", () => group.close().then(() => drainAfterExit(child)));

  const { exitCode } = await running;
  // The runner reads a command only at the start of a line.
  if (isMidLine) onOutput(Buffer.from("\n"));
  clearTimeout(timer);
  signal?.removeEventListener("abort", stop);
  await group.close();
  await unlessEnding();
  forget();
  return {
    code: exitCode ?? 128,
    stdout: `${stdout}`.trimEnd(),
    isWhole: stdout.isWhole,
    output: `${output}`,
    timedOut,
  };
}

export function failureOf(command: readonly string[], { code, output }: Ran): Failure {
  const lines = output.trim().split("\n");
  const reason = lines.findLast((line) => /^(error|fatal|\[error\] failed to execute)\b/i.test(line)) ?? lines.at(-1);
  const isShell = command[2] === "pipefail";
  const name = (isShell ? ["The", "command"] : command)
    .slice(0, 3)
    .filter((word, at) => !at || /^[a-z][a-z:-]*$/.test(word));
  return new Failure(`${name.join(" ")} ended with ${code}${reason ? `: ${reason.slice(0, 1000)}` : "."}`);
}

/** The same, for a program that has to succeed. Gives its stdout. */
export async function mustRun(command: readonly string[], options?: RunOptions): Promise<string> {
  const ran = await run(command, options);
  if (ran.code !== 0) throw failureOf(command, ran);
  if (options?.quiet && !ran.isWhole) throw new Failure(`${command[0]} answered with more than 16 MiB.`);
  return ran.stdout;
}
