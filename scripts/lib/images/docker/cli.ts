import { log } from "../../core/messages/log.ts";
import { failureOf, type Ran, type RunOptions, run } from "../../core/system/process.ts";
import { backOff } from "../../core/system/retry.ts";
import { withConfig } from "../../hosts/git/credentials.ts";

const TRANSIENT =
  /\b(429|50[0234]) [A-Z]|status(?: code)?:? (429|50[0234])\b|toomanyrequests|i\/o timeout|handshake timeout|connection reset|unexpected EOF|: EOF\b|blob upload unknown|blob unknown to registry|deadline exceeded/;

/** Only the tool's own last words count: a build step's output may mention a time-out that no retry will cure. */
export function isTransient(output: string): boolean {
  const lines = output.trim().split("\n");
  const start = lines.findLastIndex((line) => /^error\b/i.test(line));
  // A registry's own reasons follow on lines of their own.
  const verdict = lines.slice(start, lines[start]?.endsWith("errors:") || start < 0 ? undefined : start + 1).join("\n");
  return TRANSIENT.test(verdict) && !/did not complete successfully/.test(verdict);
}

/** Runs a command that speaks to a registry, again after a passing fault. */
export async function withRegistry(command: readonly string[], options?: RunOptions): Promise<Ran> {
  for (let attempt = 0; ; attempt++) {
    // Buildx and ko ask git about the context, which may be a committed folder that looks like a repository.
    const env = { ...withConfig(process.env, [["safe.bareRepository", "explicit"]]), ...options?.env };
    const ran = await run(command, { ...options, env });
    if (ran.code === 0) return ran;
    if (attempt === 3 || !isTransient(ran.output)) throw failureOf(command, ran);
    log.warning(`${failureOf(command, ran).message} Trying again.`);
    await backOff(attempt + 1);
  }
}

/** Secrets travel in the environment; the arguments only name the variables. */
export function secretsFor(secrets: Record<string, string>): { specs: string[]; env: Record<string, string> } {
  const named = Object.entries(secrets).map(([id, value], at) => ({ id, value, variable: `BUILD_SECRET_${at}` }));
  return {
    specs: named.map(({ id, variable }) => `id=${id},env=${variable}`),
    env: Object.fromEntries(named.map(({ variable, value }) => [variable, value])),
  };
}

export const each = (flag: string, values: readonly string[]): string[] => values.map((value) => `${flag}=${value}`);

export const IMAGETOOLS = ["docker", "buildx", "imagetools"];
