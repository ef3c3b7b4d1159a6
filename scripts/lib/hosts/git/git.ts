import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { childEnvironment } from "../../core/system/environment.ts";
import { credentials } from "./credentials.ts";
import { pastCommittedRepositories } from "./discovery.ts";

const NETWORK_TIMEOUT_MS = 10 * 60_000;

interface GitOptions {
  /** Pieces are written as git takes them, so they need not all be in memory at once. */
  input?: string | Iterable<string | Uint8Array>;
  env?: Record<string, string | undefined>;
  /** The command may reach a remote, if only for a missing blob: it gets the token and a time limit. */
  network?: boolean;
}

export interface GitResult {
  ok: boolean;
  bytes: Buffer;
  /** stdout without its last line end. */
  text: string;
  stderr: string;
}

export class GitError extends Failure {
  constructor(args: readonly string[], stderr: string) {
    super(`git ${args.find((word) => /^[a-z][a-z-]*$/.test(word))} failed: ${stderr.trim() || "it gave no reason"}`);
  }
}

/** Runs git in one folder. Bun.spawn rather than zx, whose load time alone is half of what a plan may take. */
export class Git {
  constructor(
    readonly folder: string,
    private readonly env: GitOptions["env"] = {},
  ) {}

  async attempt(args: readonly string[], { input, env, network }: GitOptions = {}): Promise<GitResult> {
    log.debug(`git ${args.join(" ")}`);
    const inherited = { ...ownEnvironment(), LC_ALL: "C", GIT_TERMINAL_PROMPT: "0", ...this.env, ...env };
    if (!("GIT_DIR" in inherited)) Object.assign(inherited, pastCommittedRepositories(this.folder));
    const child = Bun.spawn([executable(), ...args], {
      cwd: this.folder,
      env: network ? { ...inherited, ...credentials(inherited) } : inherited,
      stdin: input === undefined ? "ignore" : "pipe",
      stderr: "pipe",
      timeout: network ? NETWORK_TIMEOUT_MS : undefined,
    });
    const [stdout, stderr, status] = await Promise.all([
      child.stdout.bytes(),
      child.stderr.text(),
      child.exited,
      child.stdin && feed(child.stdin, typeof input === "string" ? [input] : (input ?? [])),
    ]);
    const bytes = Buffer.from(stdout.buffer, stdout.byteOffset, stdout.byteLength);
    return {
      ok: status === 0,
      bytes,
      get text() {
        return bytes.toString().replace(/\n$/, "");
      },
      // Git repeats a remote's address in its errors, with any password that was typed into it.
      stderr: stderr.replace(/\/\/[^/@\s]+@/g, "//"),
    };
  }

  async bytes(args: readonly string[], options?: GitOptions): Promise<Buffer> {
    const { ok, bytes, stderr } = await this.attempt(args, options);
    if (!ok) throw new GitError(args, stderr);
    return bytes;
  }

  async text(args: readonly string[], options?: GitOptions): Promise<string> {
    return (await this.bytes(args, options)).toString().replace(/\n$/, "");
  }

  /** The output's lines, or its NUL-separated fields where `-z` is among the arguments. */
  async list(args: readonly string[], options?: GitOptions): Promise<string[]> {
    const fields = (await this.bytes(args, options)).toString().split(args.includes("-z") ? "\0" : "\n");
    if (fields.at(-1) === "") fields.pop();
    return fields;
  }

  /** For questions that git answers with "no" by failing. */
  async ask(args: readonly string[], options?: GitOptions): Promise<string | undefined> {
    const result = await this.attempt(args, options);
    return result.ok ? result.text : undefined;
  }
}

async function feed(stdin: Bun.FileSink, pieces: Iterable<string | Uint8Array>): Promise<void> {
  try {
    for (const piece of pieces) await stdin.write(piece);
    await stdin.end();
  } catch (error) {
    // Git has given up, and its own message says why.
    if ((error as NodeJS.ErrnoException).code !== "EPIPE") throw error;
  }
}

let environment: ReturnType<typeof childEnvironment> | undefined;

/** Read once, since going through `process.env` is slow. */
function ownEnvironment() {
  environment ??= childEnvironment();
  return environment;
}

let path: string | null | undefined;

function executable(): string {
  path ??= Bun.which("git");
  if (!path) throw new UsageError("git is not on the PATH. Install git 2.31 or later.");
  return path;
}
