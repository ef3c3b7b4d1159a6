// Runs the command that makes what a Dockerfile copies.
import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readRecord } from "../../core/files/data-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { failureOf, type RunOptions, run, shell } from "../../core/system/process.ts";
import { detectPackageManager } from "../../projects/workspaces/package-manager.ts";
import { variablesOf } from "./invocation.ts";
import { inFolder } from "./toolchains.ts";

interface Preparation extends Pick<RunOptions, "onOutput"> {
  command: string;
  /** Absent where one run serves every platform. */
  platform?: string;
  version: string;
  /** NAME=value lines. */
  env: string[];
  secrets: Record<string, string>;
  /** Where its project is. */
  context: string;
}

/** The PATH, with the project's package manager on it where the machine lacks that. */
async function pathFor(context: string): Promise<string | undefined> {
  const { PATH } = process.env;
  for (const folder of [context, "."]) {
    const manifest = await readRecord(join(folder, "package.json"));
    if (!manifest) continue;
    const { name, command } = await inFolder(folder, async () => detectPackageManager(manifest));
    if (command[0] !== "npx" && command[0] !== "corepack") continue;
    const launcher = join(temporaryFolder(), name);
    const words = command.map((word) => Bun.$.escape(word)).join(" ");
    // Without itself on the PATH, or npx would take it for the package.
    writeFileSync(launcher, `#!/bin/sh\nPATH=\${PATH#*:} exec ${words} "$@"\n`);
    chmodSync(launcher, 0o755);
    return `${join(launcher, "..")}:${PATH}`;
  }
  return PATH;
}

/** Named as BuildKit names them. */
function platformVariables(platform: string | undefined) {
  const [TARGETOS, TARGETARCH, TARGETVARIANT = ""] = platform?.split("/") ?? [];
  return platform ? { TARGETPLATFORM: platform, TARGETOS, TARGETARCH, TARGETVARIANT } : {};
}

export async function runPrepare(preparation: Preparation): Promise<void> {
  const { command, platform, version, env, secrets, context, onOutput } = preparation;
  const variables = {
    PATH: await pathFor(context),
    VERSION: version,
    ...platformVariables(platform),
    // Where one job does everything, Docker has signed in already. The command gets neither that nor a key.
    ...(process.env.GITHUB_ACTIONS && { DOCKER_CONFIG: temporaryFolder() }),
    COSIGN_PRIVATE_KEY: undefined,
    COSIGN_PASSWORD: undefined,
    ...variablesOf(env),
    ...secrets,
  };
  const ran = await run(shell(command), { env: variables, onOutput });
  if (ran.code !== 0)
    throw new Failure(`prepare failed${platform ? ` for ${platform}` : ""}. ${failureOf(shell(command), ran).message}`);
}
