import { existsSync } from "node:fs";
import { log } from "../../core/messages/log.ts";
import { githubToken } from "../../core/system/environment.ts";
import { mustRun, shell } from "../../core/system/process.ts";
import { Git } from "../../hosts/git/git.ts";
import { detectPackageManager } from "../../projects/workspaces/package-manager.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { whilePrepared } from "../packages/npm-manifests.ts";
import { Registries, type SignIn } from "../packages/npm-registry.ts";
import { npmForTrustedPublishing } from "../packages/npm-trusted.ts";
import { readWorkspace } from "./workspace.ts";

export interface CliOptions extends SignIn {
  buildCommand?: string;
}

export async function openRegistries(signIn: SignIn): Promise<Registries> {
  const manifests = (await readPackages()).map(({ manifest }) => manifest);
  return Registries.open(detectPackageManager(manifests[0]), manifests, signIn);
}

/** The project's own Changesets, installed if need be. */
export async function openCli(options: CliOptions) {
  const { root } = await readWorkspace();
  const manager = detectPackageManager(root?.manifest);
  if (!existsSync("node_modules")) await log.group("Install", () => mustRun(manager.install));
  const cli =
    manager.name === "npm"
      ? ["npx", "--no", "--", "changeset"]
      : [...manager.command, manager.name === "pnpm" ? "exec" : "run", "changeset"];
  const build = options.buildCommand
    ? shell(options.buildCommand)
    : root?.manifest.scripts?.build && [...manager.command, "run", "build"];
  return {
    manager,
    // The changelog generator for GitHub looks pull requests up with the token.
    version: (command = [...cli, "version"]) => mustRun(command, { env: { GITHUB_TOKEN: githubToken() } }),
    snapshot: (tag: string) => [...cli, "version", "--snapshot", tag],
    async publish(...flags: string[]) {
      const [packages, registries] = [await readPackages(), await openRegistries(options)];
      const commit = await new Git(process.cwd()).ask(["rev-parse", "HEAD"]);
      const published = packages.find(({ manifest }) => !manifest.private)?.manifest ?? {};
      const env = {
        ...registries.environment(published),
        ...(await npmForTrustedPublishing(Boolean(options.npmToken))),
      };
      await whilePrepared(packages, { registries, commit }, async () => {
        if (build) await log.group("Build", () => mustRun(build));
        await mustRun([...cli, "publish", "--no-git-tag", ...flags], { env });
      });
    },
  };
}
