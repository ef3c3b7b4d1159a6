import { temporaryFolder } from "../../core/system/cleanup.ts";
import { backOff } from "../../core/system/retry.ts";
import { withConfig } from "./credentials.ts";
import { Git, GitError, type GitResult } from "./git.ts";
import { inheritedSettings, remoteUrl } from "./remote.ts";
import { parseRefs, type RefTarget } from "./tags.ts";

const TRANSIENT =
  /RPC failed|early EOF|unexpected disconnect|hung up|Connection reset|timed out|returned error: (5\d\d|429)/i;

export const isTransient = (stderr: string): boolean => TRANSIENT.test(stderr);

/**
 * A temporary bare repository tied to one remote, from which it fetches commits and trees, and blobs only on demand.
 * Work here touches nothing of the caller's, and runs no hook, filter or merge driver that a branch could bring.
 */
export class Workbench extends Git {
  private fetches = 0;

  private constructor(
    folder: string,
    env: Record<string, string | undefined>,
    /** Without any credentials, for messages. */
    readonly address: string,
  ) {
    super(folder, env);
  }

  /** `remote` is a name, a URL or a path; by default origin, or else the runner's repository. */
  static async open(remote?: string): Promise<Workbench> {
    const [url, inherited] = await Promise.all([remoteUrl(remote), inheritedSettings()]);
    const folder = temporaryFolder();
    const settings = withConfig(process.env, [
      ...inherited,
      ["remote.origin.url", url],
      ["remote.origin.promisor", "true"],
      ["remote.origin.partialclonefilter", "blob:none"],
      ["core.hooksPath", "/dev/null"],
      ["core.fsync", "none"],
      // Larger files are mostly images and archives, in which a search for deltas takes long and finds none.
      ["core.bigFileThreshold", "128k"],
      // What stays in a pack is pushed as it is, and not compressed a second time.
      ["fastimport.unpackLimit", "0"],
      ["gc.auto", "0"],
      ["maintenance.auto", "false"],
    ]);
    const unset = { GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, GIT_OBJECT_DIRECTORY: undefined };
    const bench = new Workbench(folder, { ...settings, ...unset, GIT_DIR: folder }, url.replace(/\/\/[^/@]+@/, "//"));
    await bench.text(["init", "--quiet", "--bare", "--template="]);
    return bench;
  }

  /** For commands that only read from the remote, and so can be repeated. */
  private async read(args: string[]): Promise<GitResult> {
    for (let attempt = 0; ; attempt++) {
      const result = await this.attempt(args, { network: true });
      if (result.ok || attempt === 3 || !isTransient(result.stderr)) return result;
      await backOff(attempt);
    }
  }

  private async advertised(args: string[]): Promise<string> {
    const { ok, text, stderr } = await this.read(["ls-remote", ...args]);
    if (!ok) throw new GitError(["ls-remote"], stderr);
    return text;
  }

  /** The remote's branches or tags by name. */
  async remoteRefs(kind: "heads" | "tags", ...names: string[]): Promise<Map<string, RefTarget>> {
    return parseRefs(await this.advertised([`--${kind}`, "origin", ...names.map((name) => `refs/${kind}/${name}`)]));
  }

  async defaultBranch(): Promise<string | undefined> {
    return /^ref: refs\/heads\/(\S+)/.exec(await this.advertised(["--symref", "origin", "HEAD"]))?.[1];
  }

  /**
   * Fetches a ref or a commit, alone or with its history, and gives the commit; `undefined` where there is no such ref.
   * Once a commit has come alone, history is cut off there for the rest of this workbench's life.
   */
  async fetch(revision: string, extent: "tip" | "history"): Promise<string | undefined> {
    const local = `refs/fetched/${this.fetches++}`;
    const depth = extent === "tip" ? ["--depth=1"] : [];
    const flags = ["--quiet", "--no-tags", "--no-recurse-submodules", "--filter=blob:none", ...depth];
    const { ok, stderr } = await this.read(["fetch", ...flags, "--", "origin", `${revision}:${local}`]);
    if (ok) return this.text(["rev-parse", "--verify", `${local}^{commit}`]);
    if (/couldn't find remote ref|not our ref/.test(stderr)) return undefined;
    throw new GitError(["fetch"], stderr);
  }
}
