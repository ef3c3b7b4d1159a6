import { closeSync, lstatSync, openSync, readdirSync, readlinkSync, readSync, type Stats } from "node:fs";
import { FileSet } from "../../core/paths/file-set.ts";
import type { Repository } from "../../hosts/git/repository.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";

/** Files that git checks out as they are stored. Of the others, the index cannot tell what is on the disk. */
const UNCONVERTED = ":(attr:!text !eol !crlf !filter !ident !working-tree-encoding)";

/** From `ls-files --stage -v`: a plain file that is not marked as unchanged, and has no conflict. */
const PLAIN_ENTRY = /^H 100\d{3} (\w+) 0\t(.*)$/s;

interface Listing {
  paths: string[];
  links: string[];
  folders: string[];
}

/** Another repository's .git, like a folder that cannot be read, is listed as a file, which then cannot be hashed. */
function listInto(listing: Listing, root: string, folder: string): void {
  for (const entry of readdirSync(`${root}/${folder}`, { withFileTypes: true })) {
    const path = folder + entry.name;
    if (path === ".git") continue;
    if (entry.isSymbolicLink()) listing.links.push(path);
    if (!entry.isDirectory() || entry.name === ".git") {
      listing.paths.push(path);
      continue;
    }
    try {
      listInto(listing, root, `${path}/`);
      listing.folders.push(path);
    } catch {
      listing.paths.push(path);
    }
  }
}

function listingOf({ folder }: Repository): Listing {
  const listing: Listing = { paths: [], links: [], folders: [] };
  listInto(listing, folder, "");
  return listing;
}

/** The ids of the files that are on the disk just as git's index has them, so that they need not be read. */
async function knownBlobs(repository: Repository): Promise<Map<string, string>> {
  const [staged, changed, convertsLineEnds] = await Promise.all([
    repository.list(["ls-files", "-z", "--stage", "-v", "--", UNCONVERTED]),
    repository.list(["diff-files", "-z", "--name-only", "--ignore-submodules"]),
    repository.ask(["config", "core.autocrlf"]),
  ]);
  const blobs = new Map<string, string>();
  if (convertsLineEnds && convertsLineEnds !== "false") return blobs;
  for (const record of staged) {
    const [, id, path] = PLAIN_ENTRY.exec(record) ?? [];
    if (id && path) blobs.set(path, id);
  }
  for (const path of changed) blobs.delete(path);
  return blobs;
}

const chunk = Buffer.allocUnsafe(1024 * 1024);

/** As git would name it, so that a file has the same id before and after it is committed. */
function blobId(file: string, size: number): string {
  const hasher = new Bun.CryptoHasher("sha1").update(`blob ${size}\0`);
  const descriptor = openSync(file, "r");
  try {
    for (let read = readSync(descriptor, chunk); read > 0; read = readSync(descriptor, chunk))
      hasher.update(chunk.subarray(0, read));
  } finally {
    closeSync(descriptor);
  }
  return hasher.digest("hex");
}

/** The working tree as Docker sees it: with what git ignores, what is inside submodules, every mode and every folder. */
export class Contents {
  readonly files: FileSet;
  readonly folders: FileSet;
  /** A FileSet spells accented letters in one way, which need not be the disk's. */
  private readonly onDisk = new Map<string, string>();
  private readonly described = new Map<string, string>();
  private readonly changedAt = new Map<string, number>();

  private constructor(
    private readonly repository: Repository,
    private readonly listing: Listing,
    private readonly blobs: Map<string, string>,
  ) {
    this.files = new FileSet(listing);
    this.folders = new FileSet({ paths: listing.folders });
    const all = [...listing.paths, ...listing.folders];
    if (/[\u0080-\uffff]/.test(all.join(""))) for (const path of all) this.onDisk.set(path.normalize(), path);
  }

  static async read(repository: Repository): Promise<Contents> {
    const blobs = knownBlobs(repository);
    return new Contents(repository, listingOf(repository), await blobs);
  }

  /** A test for the files that git ignores. It knows those of the repository itself, not of its submodules. */
  async ignored(): Promise<(path: string) => boolean> {
    const flags = ["-z", "--others", "--ignored", "--exclude-standard", "--directory"];
    const listed = new Set((await this.repository.list(["ls-files", ...flags])).map((path) => path.normalize()));
    return (path) => listed.has(path) || [...foldersAbove([path]), path].some((folder) => listed.has(`${folder}/`));
  }

  private statsOf(path: string): Stats | undefined {
    return lstatSync(`${this.repository.folder}/${this.onDisk.get(path) ?? path}`, { throwIfNoEntry: false });
  }

  private describeOne(path: string): string {
    const stats = this.statsOf(path);
    const name = this.onDisk.get(path) ?? path;
    const file = `${this.repository.folder}/${name}`;
    if (stats?.isDirectory() && this.folders.has(path)) return `${stats.mode}`;
    if (stats) this.changedAt.set(path, stats.ctimeMs);
    if (stats?.isSymbolicLink()) return `link ${readlinkSync(file, "base64")}`;
    if (!stats?.isFile()) throw new Unresolved(`${path} is no plain file`);
    try {
      return `${stats.mode} ${this.blobs.get(name) ?? blobId(file, stats.size)}`;
    } catch {
      throw new Unresolved(`${path} cannot be read`);
    }
  }

  /** The path, mode and content of each, and the modes of the folders above them, as text. Throws Unresolved. */
  describe(paths: readonly string[]): string {
    let text = "";
    for (const path of [...paths, ...foldersAbove(paths)])
      text += `${path}\0${this.described.getOrInsertComputed(path, () => this.describeOne(path))}\0`;
    return text;
  }

  /** Whether no file and no folder has come or gone. */
  hasSamePaths(): boolean {
    return Bun.deepEquals(listingOf(this.repository), this.listing);
  }

  /** Whether one of the files has been written since it was described, even if only to undo an edit. */
  wasWritten(paths: readonly string[]): boolean {
    return paths.some((path) => this.changedAt.has(path) && this.changedAt.get(path) !== this.statsOf(path)?.ctimeMs);
  }
}

function foldersAbove(paths: readonly string[]): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let end = path.lastIndexOf("/"); end > 0; end = path.lastIndexOf("/", end - 1)) {
      const folder = path.slice(0, end);
      if (folders.has(folder)) break;
      folders.add(folder);
    }
  }
  return folders;
}
