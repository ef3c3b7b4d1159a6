import { UsageError } from "../../core/messages/errors.ts";
import type { RunEvent } from "../../core/script/event.ts";
import { Git } from "./git.ts";

export class Repository extends Git {
  constructor(
    root: string,
    /** Lists the commits at which a shallow clone's history is cut off. */
    readonly shallowFile: string,
    /** The branch that was checked out when the repository was opened. */
    readonly branch?: string,
  ) {
    super(root);
  }

  /** The repository around the current directory, or git's reason for finding none. */
  static async open(): Promise<Repository | string> {
    const args = [
      "rev-parse",
      "--path-format=absolute",
      "--show-toplevel",
      "--git-path",
      "shallow",
      "--revs-only",
      "--symbolic-full-name",
      "HEAD",
    ];
    const { ok, text, stderr } = await new Git(process.cwd()).attempt(args);
    const [root, shallowFile, head] = text.split("\n");
    return ok && root && shallowFile
      ? new Repository(root, shallowFile, head?.match(/^refs\/heads\/(.+)/)?.[1])
      : firstLine(stderr);
  }

  static async require(): Promise<Repository> {
    const opened = await Repository.open();
    if (typeof opened === "string") throw new UsageError(`${opened}. In a workflow, check the repository out first.`);
    return opened;
  }

  /** The pull request's branch, or on a laptop the checked-out one. */
  proposedBranch({ payload }: RunEvent): string | undefined {
    return payload.pull_request?.head?.ref || process.env.GITHUB_HEAD_REF || this.branch;
  }

  /** The branch that it is proposed for. */
  async proposedBase({ payload }: RunEvent): Promise<string> {
    const base = payload.pull_request?.base?.ref || process.env.GITHUB_BASE_REF || (await this.defaultBranch());
    if (!base) throw new UsageError("There is no default branch to compare with. Pass --against.");
    return base;
  }

  /** The ids that a revision or a range stands for, or none. */
  async resolve(revisions: string): Promise<string[]> {
    if (revisions.startsWith("-")) return [];
    // With no transport allowed, a partial clone answers from what it has instead of fetching the commit's whole past.
    const found = await this.ask(["rev-parse", "--revs-only", revisions, "--"], {
      env: { GIT_ALLOW_PROTOCOL: "none" },
    });
    return found ? found.split("\n") : [];
  }

  async commit(revision: string): Promise<string | undefined> {
    const ids = await this.resolve(`${revision}^{commit}`);
    return ids.length === 1 ? ids[0] : undefined;
  }

  /** From the commit itself, since a shallow clone hides the parents from every other command. */
  async parents(commit: string): Promise<string[]> {
    const [header = ""] = ((await this.ask(["cat-file", "commit", commit])) ?? "").split("\n\n");
    return header.match(/(?<=^parent )\w+$/gm) ?? [];
  }

  /** The checked-out branch, or the short id of a detached commit. */
  async refName(): Promise<string | undefined> {
    return this.branch ?? this.ask(["rev-parse", "--short", "HEAD"]);
  }

  async remote(): Promise<string | undefined> {
    const remotes = await this.list(["remote"]);
    return remotes.includes("origin") ? "origin" : remotes[0];
  }

  async defaultBranch(): Promise<string | undefined> {
    const remote = await this.remote();
    if (remote) {
      const recorded = await this.ask(["symbolic-ref", "--quiet", "--short", `refs/remotes/${remote}/HEAD`]);
      if (recorded && (await this.commit(recorded))) return recorded;
      const advertised = await this.ask(["ls-remote", "--symref", remote, "HEAD"], { network: true });
      const name = advertised?.match(/^ref: refs\/heads\/(\S+)/)?.[1];
      if (name) return `${remote}/${name}`;
    }
    const configured = await this.ask(["config", "init.defaultBranch"]);
    const names = ["main", "master", configured ?? "trunk"];
    for (const name of remote ? [...names.map((branch) => `${remote}/${branch}`), ...names] : names) {
      if (await this.commit(name)) return name;
    }
    return undefined;
  }
}

export const firstLine = (stderr: string): string =>
  stderr
    .trim()
    .split("\n")[0]
    ?.replace(/^(fatal|error): /, "") ?? "";
