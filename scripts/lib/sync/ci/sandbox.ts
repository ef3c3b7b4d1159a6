// What a job finds on a runner, and may change there without harm: a new checkout, and places for global installs.
import { cpSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { Git } from "../../hosts/git/git.ts";

/** A clone with the files as they are now, and without what git ignores. Gives its folder. */
export async function copyOfCheckout(root: string, paths: readonly string[]): Promise<string> {
  const copy = join(temporaryFolder(), basename(root));
  await new Git(root).text(["clone", "--quiet", "--shared", "--no-checkout", "--", root, copy]);
  // A submodule comes as its files.
  const filter = (path: string) => basename(path) !== ".git";
  for (const path of paths)
    cpSync(join(root, path), join(copy, path), { recursive: true, verbatimSymlinks: true, filter });
  // So that a check for changed files starts from none.
  await new Git(copy).text(["add", "--all", "--force"]);
  return copy;
}

export function runnerVariables(workspace: string): Record<string, string> {
  const folder = temporaryFolder();
  const programs = join(folder, "bin");
  const gitConfig = join(folder, "gitconfig");
  writeFileSync(gitConfig, `[include]\npath = ${JSON.stringify(process.env.GIT_CONFIG_GLOBAL ?? "~/.gitconfig")}\n`);
  const files = ["GITHUB_STEP_SUMMARY", "GITHUB_OUTPUT", "GITHUB_ENV", "GITHUB_PATH"].map((name) => [
    name,
    join(folder, name),
  ]);
  return {
    CI: "true",
    // Plugins such as tox-gh-actions choose what to run by this.
    GITHUB_ACTIONS: "true",
    GITHUB_WORKSPACE: workspace,
    RUNNER_TEMP: folder,
    ...Object.fromEntries(files),
    GIT_CONFIG_GLOBAL: gitConfig,
    npm_config_prefix: folder,
    PIPX_HOME: join(folder, "pipx"),
    PIPX_BIN_DIR: programs,
    UV_TOOL_DIR: join(folder, "uv"),
    UV_TOOL_BIN_DIR: programs,
    // setup-go adds the last.
    PATH: [programs, process.env.PATH, join(process.env.GOPATH ?? join(homedir(), "go"), "bin")].join(":"),
  };
}
