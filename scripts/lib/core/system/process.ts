import { $ } from "zx/core";
import { Failure, UsageError } from "../messages/errors.ts";
import { log } from "../messages/log.ts";
import { onExit } from "./cleanup.ts";
import { childEnvironment } from "./environment.ts";

const GRACE_MS = 3000;

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
  /** Keep its output out of the log. */
  quiet?: boolean;
  timeoutMs?: number;
  signal?: AbortSignal;
}

export interface Ran {
  /** 128 and more for a signal. */
  code: number;
  stdout: string;
  /** Both streams, as they came. */
  output: string;
  timedOut: boolean;
}

/** A user's command line, as a workflow's `run:` would take it. */
export const shell = (line: string): string[] => ["bash", "-eo", "pipefail", "-c", line];

/** Runs a program with its output on stderr. It gets a process group of its own, and nothing in that outlives it. */
export async function run(
  command: readonly string[],
  { cwd, env, input, quiet, timeoutMs, signal }: RunOptions = {},
): Promise<Ran> {
  const [program = ""] = command;
  const variables = { ...childEnvironment(), ...env };
  if (!Bun.which(program, { PATH: variables.PATH, cwd }))
    throw new UsageError(`${program} is not on the PATH. Install it first.`);
  log.debug(command.join(" "));
  const options = { cwd: cwd ?? process.cwd(), env: variables, input, detached: true, nothrow: true, quiet: true };
  const running = $({
    ...options,
    stdio: [input === undefined ? "ignore" : "pipe", "pipe", "pipe"],
  })`exec ${command}`.run();
  if (!quiet)
    for (const stream of [running.stdout, running.stderr]) stream.on("data", (data) => process.stderr.write(data));

  const signalGroup = (name: NodeJS.Signals) => {
    try {
      process.kill(-(running.pid as number), name);
    } catch {
      // It has ended.
    }
  };
  const killGroup = onExit(() => signalGroup("SIGKILL"));
  const timers: Timer[] = [];
  const stop = () => {
    signalGroup("SIGTERM");
    timers.push(setTimeout(killGroup, GRACE_MS));
  };
  let timedOut = false;
  const expire = () => {
    timedOut = true;
    stop();
  };
  if (timeoutMs) timers.push(setTimeout(expire, timeoutMs));
  signal?.addEventListener("abort", stop);
  running.child?.once("exit", () => {
    killGroup();
    // A daemon that left the group may still hold the pipes.
    timers.push(setTimeout(() => [running.stdout, running.stderr].map((stream) => stream.destroy()), GRACE_MS));
  });

  const result = await running;
  for (const timer of timers) clearTimeout(timer);
  signal?.removeEventListener("abort", stop);
  return { code: result.exitCode ?? 128, stdout: result.stdout.trimEnd(), output: result.stdall, timedOut };
}

export function failureOf(command: readonly string[], { code, output }: Ran): Failure {
  const lines = output.trim().split("\n");
  const reason = lines.findLast((line) => /^(error|fatal)\b/i.test(line)) ?? lines.at(-1);
  const name = command.slice(0, 3).filter((word, at) => !at || /^[a-z][a-z:-]*$/.test(word));
  return new Failure(`${name.join(" ")} ended with ${code}${reason ? `: ${reason.slice(0, 1000)}` : "."}`);
}

/** The same, for a program that has to succeed. Gives its stdout. */
export async function mustRun(command: readonly string[], options?: RunOptions): Promise<string> {
  const ran = await run(command, options);
  if (ran.code !== 0) throw failureOf(command, ran);
  return ran.stdout;
}
