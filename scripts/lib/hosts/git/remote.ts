import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { ref } from "../../core/script/inputs.ts";
import { serverUrl } from "../../core/system/environment.ts";
import type { Setting } from "./credentials.ts";
import { Git } from "./git.ts";

export const remoteInput = ref("The remote, by name or URL. By default origin, or else the runner's repository.", {
  placeholder: "REMOTE",
});

export const BOT_NAME = "github-actions[bot]";

const BOT: Setting[] = [
  ["user.name", BOT_NAME],
  ["user.email", "41898282+github-actions[bot]@users.noreply.github.com"],
];

const isUrl = (text: string) => /^[^/]+:/.test(text);

/** `owner/name` */
export async function remoteSlug(remote?: string): Promise<string | undefined> {
  return process.env.GITHUB_REPOSITORY || /([^/:]+\/[^/]+?)(\.git)?\/?$/.exec(await remoteUrl(remote))?.[1];
}

export async function remoteUrl(remote?: string): Promise<string> {
  const here = new Git(process.cwd());
  const named = await here.ask(["remote", "get-url", "--push", "--", remote ?? "origin"]);
  if (named) {
    if (isUrl(named)) return named;
    return resolve((await here.ask(["rev-parse", "--show-toplevel"])) ?? ".", named);
  }
  if (remote && remote !== "origin") {
    if (isUrl(remote)) return remote;
    if (existsSync(remote)) return resolve(remote);
    throw new UsageError(`${remote} is neither a remote of this repository, nor a URL, nor a folder.`);
  }
  if (process.env.GITHUB_REPOSITORY) return `${serverUrl()}/${process.env.GITHUB_REPOSITORY}`;
  throw new UsageError("There is no remote named origin here. Pass --remote with a name or a URL.");
}

/** How the caller's repository signs in and signs its name, for a temporary repository to do the same. */
export async function inheritedSettings(): Promise<Setting[]> {
  const pattern = "^(http\\.|credential\\.|url\\.|user\\.(name|email)$|core\\.sshcommand$)";
  const listed = await new Git(process.cwd()).ask(["config", "-z", "--show-scope", "--get-regexp", pattern]);
  const settings = [...(listed ?? "").matchAll(/(\w+)\0([^\n\0]+)\n?([^\0]*)/g)]
    // The other scopes reach every repository anyway, and a header must not be sent twice.
    .filter(([, scope, key]) => scope === "local" || scope === "worktree" || key?.startsWith("user."))
    .map(([, , key = "", value = ""]): Setting => [key, value]);
  return [...BOT, ...settings];
}
