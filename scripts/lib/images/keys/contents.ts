import { createReadStream, existsSync, lstatSync, readlinkSync } from "node:fs";
import { FileSet } from "../../core/paths/file-set.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

const SUBMODULE = "160000";

/** Every file that a build could read. That includes what git ignores: a step before the build may have made it. */
export class Contents {
  readonly files: FileSet;
  private readonly hashed = new Map<string, Promise<string>>();

  private constructor(
    private readonly root: string,
    /** `<mode> <id>`, from git's index. */
    private readonly indexed: Map<string, string>,
    /** Those that are not as the index has them. */
    private readonly differing: Set<string>,
  ) {
    const statOf = (path: string) => lstatSync(`${root}/${path}`, { throwIfNoEntry: false });
    // Of the many that are not tracked, a link is found when it is hashed.
    const links = [...indexed].flatMap(([path, entry]) => (/^1[26]/.test(entry) ? path : []));
    const gone = new Set([...differing].filter((path) => indexed.has(path) && !statOf(path)));
    this.files = new FileSet({ paths: [...indexed.keys(), ...differing].filter((path) => !gone.has(path)), links });
  }

  static async read(repository: Repository): Promise<Contents> {
    const [staged, changed, filtered] = await Promise.all([
      repository.list(["ls-files", "-z", "--stage"]),
      repository.list(["diff-files", "-z", "--name-only", "--ignore-submodules=none"]),
      // The index has the same pointer whether Git LFS has fetched the file or not.
      existsSync(`${repository.folder}/.gitattributes`)
        ? repository.list(["ls-files", "-z", "--", ":(attr:filter=lfs)"])
        : [],
    ]);
    const untracked = await repository.list(["ls-files", "-z", "--others"]);
    const indexed = new Map<string, string>();
    for (const record of staged)
      indexed.set(record.slice(record.indexOf("\t") + 1).normalize(), record.slice(0, record.indexOf(" ", 7)));
    const differing = [...changed, ...filtered, ...untracked].map((path) => path.replace(/\/$/, "").normalize());
    return new Contents(repository.folder, indexed, new Set(differing));
  }

  /** As git would record it, so that a file has the same entry before and after it is committed. */
  private async hash(path: string): Promise<string> {
    const file = `${this.root}/${path}`;
    const stats = lstatSync(file, { throwIfNoEntry: false });
    const link = stats?.isSymbolicLink() ? readlinkSync(file, "buffer") : undefined;
    if (!stats || !(link || stats.isFile()))
      throw new Unresolved(`${path} is no plain file, or a repository with changes of its own`);
    const hasher = new Bun.CryptoHasher("sha1").update(`blob ${link?.length ?? stats.size}\0`);
    for await (const piece of link ? [link] : createReadStream(file)) hasher.update(piece);
    return `${link ? "120000" : stats.mode & 0o100 ? "100755" : "100644"} ${hasher.digest("hex")}`;
  }

  /** The path, mode and content of each, as text. Throws Unresolved. */
  async describe(paths: readonly string[]): Promise<string> {
    let text = "";
    for (const path of paths) {
      const entry = this.differing.has(path)
        ? await this.hashed.getOrInsertComputed(path, () => this.hash(path))
        : this.indexed.get(path);
      const isAbsent = entry?.startsWith(SUBMODULE) && !existsSync(`${this.root}/${path}/.git`);
      text += `${path}\0${isAbsent ? "not checked out" : entry}\0`;
    }
    return text;
  }
}
